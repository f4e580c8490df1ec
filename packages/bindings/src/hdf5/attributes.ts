// Attribute messages (HDF5 format, section IV.A.2.m).

import { countElements } from './dataspace.js';
import { classAt, FLOAT, isVariableText, readNumberType, STRING } from './datatype.js';
import { readHeapText } from './global-heap.js';
import type { FileImage } from './image.js';
import { readList, readNumber } from './numbers.js';
import { type AttributeValue, damaged, Unsupported } from './types.js';

export function readAttribute(image: FileImage, at: number, length: number): AttributeValue | undefined {
  const { bytes, view } = image;
  const version = bytes[at];
  if (version < 1 || version > 3 || (version > 1 && bytes[at + 1] !== 0))
    throw new Unsupported('shared or newer attributes');
  const end = at + length;
  const nameSize = view.getUint16(at + 2, true);
  const typeSize = view.getUint16(at + 4, true);
  const spaceSize = view.getUint16(at + 6, true);
  // Version 1 pads each part to a multiple of eight bytes.
  const pad = version === 1 ? 7 : 0;
  const typeAt = at + (version === 3 ? 9 : 8) + ((nameSize + pad) & ~pad);
  const spaceAt = typeAt + ((typeSize + pad) & ~pad);
  const dataAt = spaceAt + ((spaceSize + pad) & ~pad);
  if (typeSize < 8 || dataAt > end) throw damaged('an attribute is cut short');
  const count = countElements(image, spaceAt, spaceSize);
  if (count === 0) return undefined;

  const kind = classAt(image, typeAt);
  const isInHeap = isVariableText(image, typeAt);
  const size = isInHeap ? 8 + image.offsetSize : image.u32(typeAt + 4);
  if (!(dataAt + count * size <= end)) throw damaged("an attribute's value is cut short");
  if (kind <= FLOAT) {
    const type = readNumberType(image, typeAt, typeSize);
    return count === 1 ? readNumber(view, dataAt, type) : readList(view, dataAt, count, type);
  }
  if (count > 1) return undefined;
  if (kind === STRING) return image.text(dataAt, dataAt + size);
  return isInHeap ? readHeapText(image, view, dataAt) : undefined;
}
