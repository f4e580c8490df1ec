// Attribute messages (HDF5 format, section IV.A.2.m) and the global heap that holds their variable-length texts.

import {
  classAt,
  FLOAT,
  INTEGER,
  readNumber,
  readNumberType,
  readShape,
  STRING,
  VARIABLE,
} from './datatype.js';
import type { FileImage } from './image.js';
import { decodeText } from './text.js';
import { type AttributeValue, damaged, Unsupported } from './types.js';

const MESSAGE_SIZE_BACK = 6;

function padTo8(size: number): number {
  return Math.ceil(size / 8) * 8;
}

/** The size of the message whose body starts at `at`. */
export function messageSize(image: FileImage, at: number): number {
  return image.u16(at - MESSAGE_SIZE_BACK);
}

function nameAt(image: FileImage, at: number): number {
  return at + (image.bytes[at] === 3 ? 9 : 8);
}

export function isNamed(image: FileImage, at: number, name: string): boolean {
  return image.u16(at + 2) === name.length + 1 && image.spells(nameAt(image, at), name);
}

/** Makes sure that `isNamed` stays within the message. */
export function checkAttribute(image: FileImage, at: number, size: number): void {
  if (size < 10 || nameAt(image, at) + image.u16(at + 2) > at + size)
    throw damaged('an attribute is cut short');
}

function readHeapText(image: FileImage, referenceAt: number): string {
  const length = image.u32(referenceAt);
  if (length === 0) return '';
  const heap = image.offset(referenceAt + 4);
  const index = image.u32(referenceAt + 4 + image.offsetSize);
  // The heap and each object in it start with a header of this size.
  const headerSize = padTo8(8 + image.lengthSize);
  image.needSigned(heap, headerSize, 'GCOL', 'a global heap');
  const end = heap + image.length(heap + 8);
  image.checkRange(heap, end - heap, 'a global heap');
  for (let at = heap + headerSize; at + headerSize <= end; at += headerSize + padTo8(image.length(at + 8))) {
    image.need(at, headerSize, 'a global heap');
    if (image.u16(at) === 0) break;
    if (image.u16(at) !== index) continue;
    image.need(at + headerSize, length, 'a text');
    return decodeText(image.bytes, at + headerSize, at + headerSize + length);
  }
  throw damaged('a text is missing from its heap');
}

export function readAttribute(image: FileImage, at: number): AttributeValue | undefined {
  const version = image.bytes[at];
  if (version < 1 || version > 3 || (version > 1 && image.bytes[at + 1] !== 0))
    throw new Unsupported('shared or newer attributes');
  const end = at + messageSize(image, at);
  const nameSize = image.u16(at + 2);
  const typeSize = image.u16(at + 4);
  const spaceSize = image.u16(at + 6);
  const typeAt = nameAt(image, at) + (version === 1 ? padTo8(nameSize) : nameSize);
  const spaceAt = typeAt + (version === 1 ? padTo8(typeSize) : typeSize);
  const dataAt = spaceAt + (version === 1 ? padTo8(spaceSize) : spaceSize);
  if (typeSize < 8 || dataAt > end) throw damaged('an attribute is cut short');
  let count = 1;
  for (const extent of readShape(image, spaceAt, spaceSize)) count *= extent;
  if (count === 0) return undefined;

  const kind = classAt(image, typeAt);
  const isVariableText = kind === VARIABLE && (image.bytes[typeAt + 1] & 15) === 1;
  const size = isVariableText ? 8 + image.offsetSize : image.u32(typeAt + 4);
  if (!(dataAt + count * size <= end)) throw damaged("an attribute's value is cut short");
  if (kind === INTEGER || kind === FLOAT) {
    const type = readNumberType(image, typeAt, typeSize);
    if (count === 1) return readNumber(image.view, dataAt, type);
    const values: number[] = [];
    for (let i = 0; i < count; i++) values.push(readNumber(image.view, dataAt + i * size, type));
    return values;
  }
  if (count > 1) return undefined;
  if (kind === STRING) return decodeText(image.bytes, dataAt, dataAt + size);
  return isVariableText ? readHeapText(image, dataAt) : undefined;
}
