// The fields of compound datatypes (HDF5 format, section IV.A.2.d).

import { classAt, FLOAT, INTEGER, readNumberType, STRING } from '../datatype.js';
import { padTo8 } from '../global-heap.js';
import type { FileImage } from '../image.js';
import type { NumberType } from '../numbers.js';
import { decodeText } from '../text.js';
import { damaged, Unsupported } from '../types.js';
import { bytesFor } from './btree.js';

const BIT_FIELD = 4;
/** The size of a datatype's description, for the classes where it is fixed. */
const DESCRIPTION_BYTES: Record<number, number | undefined> = {
  [INTEGER]: 12,
  [FLOAT]: 20,
  [STRING]: 8,
  [BIT_FIELD]: 12,
};
/** In version 1 each field describes an array here, mostly of no dimensions. */
const ARRAY_BYTES = 28;

export interface Field {
  /** Within a record. */
  offset: number;
  type: NumberType;
}

/** The named fields that are single numbers; undefined for the others. */
export function findFields(
  image: FileImage,
  at: number,
  size: number,
  names: string[],
): (Field | undefined)[] {
  const version = image.bytes[at] >> 4;
  const recordSize = image.u32(at + 4);
  const offsetBytes = version < 3 ? 4 : bytesFor(recordSize);
  const end = at + size;
  const fields = new Map<string, Field>();
  for (let left = image.u16(at + 1), next = at + 8; left > 0 && fields.size < names.length; left--) {
    let nameEnd = next;
    while (nameEnd < end && image.bytes[nameEnd] !== 0) nameEnd++;
    const offsetAt = version < 3 ? next + padTo8(nameEnd + 1 - next) : nameEnd + 1;
    const typeAt = offsetAt + offsetBytes + (version === 1 ? ARRAY_BYTES : 0);
    if (typeAt + 8 > end) throw damaged('a datatype is cut short');
    const kind = classAt(image, typeAt);
    const typeSize = DESCRIPTION_BYTES[kind];
    if (!typeSize) throw new Unsupported('records with nested types');
    const name = decodeText(image.bytes, next, nameEnd);
    if (kind <= FLOAT && names.includes(name) && !(version === 1 && image.bytes[offsetAt + 4] > 0)) {
      const field = {
        offset: image.varying(offsetAt, offsetBytes),
        type: readNumberType(image, typeAt, end - typeAt),
      };
      if (field.offset + field.type.size > recordSize) throw damaged('a field lies outside its record');
      fields.set(name, field);
    }
    next = typeAt + typeSize;
  }
  return names.map((name) => fields.get(name));
}
