// The messages of an object header (HDF5 format, section IV.A.2).

import type { FileImage } from './image.js';
import { ATTRIBUTE, ATTRIBUTE_INFO, CONTINUATION, END, SHARED, SYMBOL_TABLE } from './keys.js';
import { damaged, Unsupported } from './types.js';

const SHARED_FLAG = 2;

/**
 * A list in the image's table. For each message: its key, where its body starts, and the body's size. The key is
 * the type, but see `attributeKey`. All bodies are loaded, except those of attributes.
 */
export type Messages = number;

/** As much of an attribute as `addMessage` looks at. */
export const ATTRIBUTE_HEAD_BYTES = 40;
const LAST_KEYED_LETTER = 30;

/** The letter of an attribute's name that goes into its key: the last, in which ODIM's names differ most. */
export function keyedLetter(nameLength: number): number {
  return nameLength > LAST_KEYED_LETTER ? LAST_KEYED_LETTER : nameLength - 1;
}

/** Holds the name's length and one of its letters, so that one comparison rules out nearly all other attributes. */
export function attributeKey(nameLength: number, letter: number): number {
  return ATTRIBUTE | ((letter & 63) << 9) | (nameLength << 15);
}

export function attributeNameAt(bytes: Uint8Array, at: number): number {
  return at + (bytes[at] === 3 ? 9 : 8);
}

/** Adds a message to the last list. Of an attribute, the head must be loaded. */
export function addMessage(image: FileImage, type: number, flags: number, at: number, size: number): void {
  if (type === ATTRIBUTE) {
    if (flags & SHARED_FLAG) throw new Unsupported('shared attributes');
    const nameSize = image.view.getUint16(at + 2, true);
    if (nameSize < 2 || 9 + nameSize > size) throw damaged('an attribute is cut short');
    const { bytes } = image;
    const letter = bytes[attributeNameAt(bytes, at) + keyedLetter(nameSize - 1)];
    image.table.add(attributeKey(nameSize - 1, letter), at, size);
  } else if (type <= ATTRIBUTE_INFO) {
    const second = type === CONTINUATION ? image.lengthSize : image.offsetSize;
    if ((type === CONTINUATION || type === SYMBOL_TABLE) && size < image.offsetSize + second)
      throw damaged('a message is cut short');
    image.table.add(flags & SHARED_FLAG ? type | SHARED : type, at, size);
  }
}

/** Where the body of the first message of a type starts; 0 if there is none. */
export function bodyOf({ table: { cells } }: FileImage, messages: Messages, type: number): number {
  for (let i = messages; cells[i] !== END; i += 3) if (cells[i] === type) return cells[i + 1];
  return 0;
}
