// The header of netCDF-3 (Unidata's "NetCDF File Format Specifications", and PnetCDF's for CDF-5). All is big-endian.

import { SunhitError } from '@sunhit/analysis';
import type { NumberType } from '../../../hdf5/numbers.js';
import { decodeText } from '../../../hdf5/text.js';
import { type ByteSource, readBytes } from '../../../io/source.js';

const DIMENSIONS = 0x0a;
const VARIABLES = 0x0b;
const ATTRIBUTES = 0x0c;
/** The header does not say how long it is. This much holds most, and it grows fourfold from there. */
const FIRST_READ_BYTES = 16_384;
const LONGEST_HEADER_BYTES = 16 * 2 ** 20;
/** netCDF's own limit. */
const MOST_DIMENSIONS = 1024;

const number = (size: number, isSigned: boolean, isFloat = false): NumberType => ({
  size,
  isFloat,
  isSigned,
  isLittleEndian: false,
  bitOffset: 0,
  bits: 8 * size,
});

export const CHAR = number(1, false);
/** From code 1 on: byte, char, short, int, float, double, and CDF-5's ubyte, ushort, uint, int64 and uint64. */
const TYPES = [
  number(1, true),
  CHAR,
  number(2, true),
  number(4, true),
  number(4, true, true),
  number(8, true, true),
  number(1, false),
  number(2, false),
  number(4, false),
  number(8, true),
  number(8, false),
];

/** Places are in the header's bytes. */
export interface AttributeEntry {
  nameAt: number;
  nameLength: number;
  type: NumberType;
  count: number;
  valuesAt: number;
}

export interface VariableEntry {
  /** The first extent is 0 for a record variable, whose rows lie among those of the others. */
  shape: number[];
  attributes: AttributeEntry[];
  type: NumberType;
  begin: number;
}

export interface Header {
  bytes: Uint8Array;
  /** NaN if the file was written as a stream. */
  records: number;
  attributes: AttributeEntry[];
  variables: Map<string, VariableEntry>;
}

export function damagedNetcdf(fault: string): SunhitError {
  return new SunhitError('damaged-file', `damaged netCDF: ${fault}`);
}

export function padTo4(size: number): number {
  return Math.ceil(size / 4) * 4;
}

export function readHeader(source: ByteSource): Header {
  let bytes = readBytes(source, 0, FIRST_READ_BYTES);
  let view = new DataView(bytes.buffer);
  let next = 4;
  const countBytes = bytes[3] === 5 ? 8 : 4;
  const offsetBytes = bytes[3] === 1 ? 4 : 8;

  /** Moves past `size` bytes and their padding, and returns where they start. */
  function take(size: number): number {
    const at = next;
    next += padTo4(size);
    if (next <= bytes.length) return at;
    if (next > source.size)
      throw new SunhitError('damaged-file', 'cut off or damaged within its netCDF header');
    if (next > LONGEST_HEADER_BYTES) throw damagedNetcdf('its header does not end');
    const longer = new Uint8Array(Math.min(Math.max(next, 4 * bytes.length), source.size));
    longer.set(bytes);
    source.read(longer, bytes.length, longer.length - bytes.length, bytes.length);
    bytes = longer;
    view = new DataView(bytes.buffer);
    return at;
  }
  function integer(size: number): number {
    const at = take(size);
    return size === 4 ? view.getUint32(at) : view.getUint32(at) * 2 ** 32 + view.getUint32(at + 4);
  }
  function list<Item>(tag: number, item: (nameAt: number, nameLength: number) => Item): Item[] {
    const stated = integer(4);
    const count = integer(countBytes);
    if (stated !== tag && (stated !== 0 || count !== 0)) throw damagedNetcdf('its header is malformed');
    const items: Item[] = [];
    while (items.length < count) {
      const nameLength = integer(countBytes);
      items.push(item(take(nameLength), nameLength));
    }
    return items;
  }
  function readType(): NumberType {
    const type = TYPES[integer(4) - 1];
    if (!type) throw damagedNetcdf('it names an unknown type');
    return type;
  }
  function attribute(nameAt: number, nameLength: number): AttributeEntry {
    const type = readType();
    const count = integer(countBytes);
    return { nameAt, nameLength, type, count, valuesAt: take(count * type.size) };
  }

  const stated = integer(countBytes);
  const dimensions = list(DIMENSIONS, () => integer(countBytes));
  const attributes = list(ATTRIBUTES, attribute);
  const variables = list(VARIABLES, (nameAt, nameLength): [string, VariableEntry] => {
    const rank = integer(countBytes);
    const shape: number[] = [];
    while (shape.length < Math.min(rank, MOST_DIMENSIONS)) shape.push(dimensions[integer(countBytes)]);
    if (rank > MOST_DIMENSIONS || !shape.every((extent, axis) => extent > 0 || (extent === 0 && axis === 0)))
      throw damagedNetcdf('a variable has an unknown dimension');
    const own = list(ATTRIBUTES, attribute);
    const type = readType();
    // The stated size follows from the shape, and overflows for large variables.
    take(countBytes);
    const begin = integer(offsetBytes);
    return [decodeText(bytes, nameAt, nameAt + nameLength), { shape, attributes: own, type, begin }];
  });
  const records = stated >= 2 ** (8 * countBytes) - 1 ? Number.NaN : stated;
  return { bytes, records, attributes, variables: new Map(variables) };
}
