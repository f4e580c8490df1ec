// Attribute messages (HDF5 format, section IV.A.2.m).

import { countElements } from './dataspace.js';
import { classAt, FLOAT, isVariableText, readNumberType, STRING } from './datatype.js';
import { padTo8, readHeapText } from './global-heap.js';
import type { FileImage } from './image.js';
import { attributeKey, type Messages } from './messages.js';
import { readNumber } from './numbers.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, Unsupported } from './types.js';

function nameAt(image: FileImage, at: number): number {
  return at + (image.bytes[at] === 3 ? 9 : 8);
}

function readAttribute(image: FileImage, at: number, length: number): AttributeValue | undefined {
  image.need(at, length, 'an attribute');
  const version = image.bytes[at];
  if (version < 1 || version > 3 || (version > 1 && image.bytes[at + 1] !== 0))
    throw new Unsupported('shared or newer attributes');
  const end = at + length;
  const nameSize = image.u16(at + 2);
  const typeSize = image.u16(at + 4);
  const spaceSize = image.u16(at + 6);
  const typeAt = nameAt(image, at) + (version === 1 ? padTo8(nameSize) : nameSize);
  const spaceAt = typeAt + (version === 1 ? padTo8(typeSize) : typeSize);
  const dataAt = spaceAt + (version === 1 ? padTo8(spaceSize) : spaceSize);
  if (typeSize < 8 || dataAt > end) throw damaged('an attribute is cut short');
  const count = countElements(image, spaceAt, spaceSize);
  if (count === 0) return undefined;

  const kind = classAt(image, typeAt);
  const isInHeap = isVariableText(image, typeAt);
  const size = isInHeap ? 8 + image.offsetSize : image.u32(typeAt + 4);
  if (!(dataAt + count * size <= end)) throw damaged("an attribute's value is cut short");
  if (kind <= FLOAT) {
    const type = readNumberType(image, typeAt, typeSize);
    if (count === 1) return readNumber(image.view, dataAt, type);
    const values = new Array<number>(count);
    for (let i = 0; i < count; i++) values[i] = readNumber(image.view, dataAt + i * size, type);
    return values;
  }
  if (count > 1) return undefined;
  if (kind === STRING) return decodeText(image.bytes, dataAt, dataAt + size);
  return isInHeap ? readHeapText(image, image.view, dataAt) : undefined;
}

export function findAttribute(
  image: FileImage,
  messages: Messages,
  name: string,
): AttributeValue | undefined {
  const key = attributeKey(name.length + 1);
  for (let i = 0; i < messages.length; i += 3) {
    if (messages[i] !== key) continue;
    const start = nameAt(image, messages[i + 1]);
    image.need(start, name.length, 'an attribute');
    if (image.spells(start, name)) return readAttribute(image, messages[i + 1], messages[i + 2]);
  }
  return undefined;
}
