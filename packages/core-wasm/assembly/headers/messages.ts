// Object headers of version 1, and their messages (sections IV.A.1 and 2).
// A list of messages holds for each: its key, where its body starts, and the body's size. The key is the type,
// but see `attributeKey`. All bodies are loaded, except those of attributes.

import { AN_ATTRIBUTE, CUT_SHORT, HEADER, MALFORMED, MESSAGE, OVERRUN, SHARED_ATTRIBUTES } from './faults';
import { fail, readNewerHeader } from './host';
import { checkRange, lengthSize, need, offsetSize, u8At, u16At, u32At, uintAt, visit } from './image';
import { add, cell, END, tableLength } from './table';

const NIL: u32 = 0x00;
export const LINK_INFO: u32 = 0x02;
const ATTRIBUTE: u32 = 0x0c;
const CONTINUATION: u32 = 0x10;
export const SYMBOL_TABLE: u32 = 0x11;
export const ATTRIBUTE_INFO: u32 = 0x15;

const SHARED_FLAG = 2;
/** Added to the type of a message whose body only says where the real one is. */
const SHARED = 0x100;

const OHDR = 0x5244_484f;
const PREFIX_BYTES = 16;
const MESSAGE_PREFIX_BYTES = 8;
/** A longer block is read message by message, which leaves out the values of long attributes. */
const SHORT_BLOCK_BYTES: u32 = 2048;
/** As much of an attribute as `addMessage` looks at. */
const ATTRIBUTE_HEAD_BYTES: u32 = 40;
const LAST_KEYED_LETTER: u32 = 30;

/** The letter of an attribute's name that goes into its key: the last, in which ODIM's names differ most. */
export function keyedLetter(nameLength: u32): u32 {
  return min(nameLength - 1, LAST_KEYED_LETTER);
}

/** Holds the name's length and one of its letters, so that one comparison rules out nearly all other attributes. */
export function attributeKey(nameLength: u32, letter: u32): i32 {
  return ATTRIBUTE | ((letter & 63) << 9) | (nameLength << 15);
}

export function attributeNameAt(at: u32): u32 {
  return at + 8 + u32(u8At(at) === 3);
}

/** Adds a message to the last list. Unless it is an attribute, its body must be loaded. */
export function addMessage(type: u32, flags: u32, at: u32, size: u32, isLoaded: bool): void {
  if (type === ATTRIBUTE) {
    if (!isLoaded) need(at, min(size, ATTRIBUTE_HEAD_BYTES), AN_ATTRIBUTE);
    if (flags & SHARED_FLAG) fail(SHARED_ATTRIBUTES, AN_ATTRIBUTE);
    const nameSize = u16At(at + 2);
    if (nameSize < 2 || nameSize + 9 > size) fail(CUT_SHORT, AN_ATTRIBUTE);
    const letter = u8At(inline.always(attributeNameAt(at) + keyedLetter(nameSize - 1)));
    inline.always(add(attributeKey(nameSize - 1, letter), at, size));
  } else if (type <= ATTRIBUTE_INFO) {
    const second = type === CONTINUATION ? lengthSize : offsetSize;
    if ((type === CONTINUATION || type === SYMBOL_TABLE) && size < offsetSize + second)
      fail(CUT_SHORT, MESSAGE);
    add(flags & SHARED_FLAG ? type | SHARED : type, at, size);
  }
}

function readBlock(start: u32, length: u32): void {
  const isLoaded = length <= SHORT_BLOCK_BYTES;
  checkRange(start, length, HEADER);
  if (isLoaded) visit(start, length);
  const end = start + length;
  for (let at = start + MESSAGE_PREFIX_BYTES, size: u32 = 0; at <= end; at += size + MESSAGE_PREFIX_BYTES) {
    const prefix = at - MESSAGE_PREFIX_BYTES;
    if (!isLoaded) visit(prefix, MESSAGE_PREFIX_BYTES);
    const type = u16At(prefix);
    size = u16At(prefix + 2);
    if (at + size > end) fail(OVERRUN, MESSAGE);
    if (type === NIL) continue;
    if (!isLoaded && type !== ATTRIBUTE) visit(at, size);
    inline.always(addMessage(type, u8At(prefix + 4), at, size, isLoaded));
  }
}

/** Lists the messages of the header at an address. */
export function readHeader(address: u32): u32 {
  const messages = tableLength();
  need(address, PREFIX_BYTES, HEADER);
  if (u8At(address) === 1) {
    readBlock(address + PREFIX_BYTES, uintAt(address + 8, 4));
    for (let i = messages; i < tableLength(); i += 3) {
      if (cell(i) !== CONTINUATION) continue;
      const at = cell(i + 1);
      readBlock(uintAt(at, offsetSize), uintAt(at + offsetSize, lengthSize));
    }
  } else if (u32At(address) === OHDR) readNewerHeader(address);
  else fail(MALFORMED, HEADER);
  add(END, 0, 0);
  return messages;
}

/** Where the body of the first message of a type starts; 0 if there is none. */
export function bodyOf(messages: u32, type: i32): u32 {
  for (let i = messages; cell(i) !== END; i += 3) if (cell(i) === type) return cell(i + 1);
  return 0;
}
