// Object headers (HDF5 format, section IV.A.1). Version 1 is read here.

import type { FileImage } from './image.js';
import { ATTRIBUTE, CONTINUATION, END, NIL, SHARED } from './keys.js';
import { ATTRIBUTE_HEAD_BYTES, addMessage, type Messages } from './messages.js';
import { damaged, Unsupported } from './types.js';

const PREFIX_BYTES = 16;
const MESSAGE_PREFIX_BYTES = 8;
/** A longer block is read message by message, which leaves out the values of long attributes. */
const SHORT_BLOCK_BYTES = 2048;
/** In a shared message of version 3: it lies in the file's table of such, not in another object's header. */
const IN_SHARED_TABLE = 1;

export function readHeader(image: FileImage, address: number): Messages {
  image.need(address, PREFIX_BYTES, 'an object header');
  if (image.bytes[address] !== 1) {
    if (image.spells(address, 'OHDR')) return image.extended().readHeader(image, address);
    throw damaged('an object header is malformed');
  }
  const { table } = image;
  const messages = table.length;
  readBlock(image, address + PREFIX_BYTES, image.uint(address + 8, 4));
  for (let i = messages; i < table.length; i += 3) {
    if (table.cells[i] !== CONTINUATION) continue;
    const at = table.cells[i + 1];
    readBlock(image, image.offset(at), image.length(at + image.offsetSize));
  }
  return table.finish(messages);
}

function readBlock(image: FileImage, start: number, length: number): void {
  const { view, bytes } = image;
  const isLoaded = length <= SHORT_BLOCK_BYTES;
  if (isLoaded) image.need(start, length, 'an object header');
  else image.checkRange(start, length, 'an object header');
  const end = start + length;
  for (let at = start + MESSAGE_PREFIX_BYTES, size = 0; at <= end; at += size + MESSAGE_PREFIX_BYTES) {
    if (!isLoaded) image.need(at - MESSAGE_PREFIX_BYTES, MESSAGE_PREFIX_BYTES, 'an object header');
    const type = view.getUint16(at - 8, true);
    size = view.getUint16(at - 6, true);
    if (at + size > end) throw damaged('a message overruns its header');
    if (type === NIL) continue;
    if (!isLoaded)
      image.need(at, type === ATTRIBUTE ? Math.min(size, ATTRIBUTE_HEAD_BYTES) : size, 'an object header');
    addMessage(image, type, bytes[at - 4], at, size);
  }
}

/** The body of an object's message of a type, also where it is kept in another object (section IV.A.2). */
export function findMessage(
  image: FileImage,
  messages: Messages,
  type: number,
  mayBeShared = true,
): { at: number; size: number } | undefined {
  const { cells } = image.table;
  for (let i = messages; cells[i] !== END; i += 3) {
    const at = cells[i + 1];
    if (cells[i] === type) return { at, size: cells[i + 2] };
    if (cells[i] !== (type | SHARED) || !mayBeShared) continue;
    const version = image.bytes[at];
    if (version < 2 || (version > 2 && image.bytes[at + 1] === IN_SHARED_TABLE))
      throw new Unsupported('a table of shared messages');
    if (cells[i + 2] < 2 + image.offsetSize) throw damaged('a message is cut short');
    return findMessage(image, readHeader(image, image.offset(at + 2)), type, false);
  }
  return undefined;
}
