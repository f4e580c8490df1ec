// A netCDF-3 file in the shape that netCDF-4 has in HDF5. Only the header and the rows that are asked for are read.

import { SunhitError } from '@sunhit/analysis';
import { asNumbers, readStrided } from '../../../hdf5/numbers.js';
import { checkRead } from '../../../hdf5/shape.js';
import { decodeText, decodeTexts } from '../../../hdf5/text.js';
import type { AttributeValue, H5Dataset } from '../../../hdf5/types.js';
import { type ByteSource, readBytes, spells } from '../../../io/source.js';
import type { Node } from '../group.js';
import { type AttributeEntry, CHAR, padTo4, readHeader, type VariableEntry } from './header.js';

/** Rows up to this far apart are read in one piece: a system call costs about as much as copying that. */
const NEAR_BYTES = 8192;
const SLAB_BYTES = 262_144;

let slab: Uint8Array | undefined;

function findAttribute(
  header: Uint8Array,
  entries: AttributeEntry[],
  name: string,
): AttributeValue | undefined {
  const entry = entries.find(
    ({ nameAt, nameLength }) => nameLength === name.length && spells(header, nameAt, name),
  );
  if (!entry) return undefined;
  const { type, count, valuesAt } = entry;
  if (type === CHAR) return decodeText(header, valuesAt, valuesAt + count);
  const values = readStrided(header.subarray(valuesAt, valuesAt + count * type.size), 0, type.size, type);
  return count > 1 ? values : values[0];
}

function rowBytesOf({ shape, type }: VariableEntry): number {
  return shape.reduce((bytes, extent, axis) => (axis > 0 ? bytes * extent : bytes), type.size);
}

/** Reads `rows` pieces of `rowBytes` that start `stride` bytes apart. */
function readRows(
  source: ByteSource,
  start: number,
  rows: number,
  rowBytes: number,
  stride: number,
): Uint8Array {
  if (start + (rows - 1) * stride + rowBytes > source.size)
    throw new SunhitError('damaged-file', 'its data lies past the end of the file');
  if (stride === rowBytes || rows === 1) return readBytes(source, start, rows * rowBytes);
  const bytes = new Uint8Array(rows * rowBytes);
  if (source.isRemote || stride > NEAR_BYTES) {
    for (let row = 0; row < rows; row++) source.expect?.(start + row * stride, rowBytes);
    for (let row = 0; row < rows; row++) source.read(bytes, row * rowBytes, rowBytes, start + row * stride);
    return bytes;
  }
  slab ??= new Uint8Array(SLAB_BYTES);
  const atOnce = Math.floor(SLAB_BYTES / stride);
  for (let first = 0; first < rows; first += atOnce) {
    const count = Math.min(atOnce, rows - first);
    source.read(slab, 0, (count - 1) * stride + rowBytes, start + first * stride);
    for (let row = 0; row < count; row++)
      bytes.set(slab.subarray(row * stride, row * stride + rowBytes), (first + row) * rowBytes);
  }
  return bytes;
}

/** The root group, and the fault if the file ends before its data does. */
export function openClassic(source: ByteSource): { root: Node; cutOff?: string } {
  const header = readHeader(source);
  const entries = [...header.variables.values()];
  const inRecords = entries.filter(({ shape }) => shape[0] === 0);
  // Each variable's part of a record is padded, unless it is the only one.
  const recordBytes =
    inRecords.length === 1
      ? rowBytesOf(inRecords[0])
      : inRecords.reduce((sum, entry) => sum + padTo4(rowBytesOf(entry)), 0);
  const records = Number.isNaN(header.records)
    ? Math.max(0, Math.floor((source.size - (inRecords[0]?.begin ?? 0)) / recordBytes))
    : header.records;
  const rowsOf = ({ shape }: VariableEntry): number => (shape[0] === 0 ? records : (shape[0] ?? 1));
  const strideOf = (entry: VariableEntry): number => (entry.shape[0] === 0 ? recordBytes : rowBytesOf(entry));

  function datasetOf(entry: VariableEntry): H5Dataset {
    const { type, begin } = entry;
    const shape = entry.shape.map((extent) => extent || records);
    const read = (first: number, last: number): Uint8Array => {
      if (last < first) return new Uint8Array();
      checkRead(shape, [], type.size, first, last);
      return readRows(
        source,
        begin + first * strideOf(entry),
        last + 1 - first,
        rowBytesOf(entry),
        strideOf(entry),
      );
    };
    return {
      shape,
      holds: type === CHAR ? 'text' : 'numbers',
      chunkRows: 1,
      numbers: (first, last) => asNumbers(read(first, last), type),
      texts: () => decodeTexts(read(0, rowsOf(entry) - 1), 1, shape),
      columns: (names) => names.map(() => undefined),
    };
  }
  const nodeOf = (entry: VariableEntry): Node => ({
    child: () => undefined,
    childNames: () => [],
    attribute: (name) => findAttribute(header.bytes, entry.attributes, name),
    dataset: () => datasetOf(entry),
  });
  const root: Node = {
    child(name) {
      const entry = header.variables.get(name);
      return entry && nodeOf(entry);
    },
    childNames: () => [...header.variables.keys()],
    attribute: (name) => findAttribute(header.bytes, header.attributes, name),
    dataset: () => undefined,
  };
  const endOf = (entry: VariableEntry): number =>
    rowsOf(entry) > 0 ? entry.begin + (rowsOf(entry) - 1) * strideOf(entry) + rowBytesOf(entry) : 0;
  const size = entries.reduce((greatest, entry) => Math.max(greatest, endOf(entry)), 0);
  return { root, cutOff: size > source.size ? `cut off: ${source.size} of ${size} bytes` : undefined };
}
