// Version 2 object headers (HDF5 format, section IV.A.1.b).

import type { FileImage } from '../image.js';
import { CONTINUATION, NIL } from '../keys.js';
import { damaged } from '../types.js';
import { CHECKSUM_BYTES, needVerified } from './checksum.js';

const WHAT = 'an object header';
const HAS_CREATION_ORDER = 0x04;
const HAS_ATTRIBUTE_LIMITS = 0x10;
const HAS_TIMES = 0x20;

/** Adds the messages to the last list. */
export function readHeader(image: FileImage, address: number): void {
  const { bytes, cells, kernel } = image;
  const flags = bytes[address + 5];
  const sizeAt = address + 6 + (flags & HAS_TIMES ? 16 : 0) + (flags & HAS_ATTRIBUTE_LIMITS ? 4 : 0);
  const sizeBytes = 1 << (flags & 3);
  image.need(sizeAt, sizeBytes, WHAT);
  const prefixBytes = flags & HAS_CREATION_ORDER ? 6 : 4;
  const messages = kernel.tableLength();

  const readBlock = (block: number, signature: string, start: number, end: number): void => {
    // Counts against the image's budget each time, which ends a cycle of blocks.
    image.need(start, end - start, WHAT);
    needVerified(image, block, end - block, signature, WHAT);
    for (let at = start + prefixBytes, size = 0; at <= end; at += size + prefixBytes) {
      const prefix = at - prefixBytes;
      size = image.u16(prefix + 1);
      if (at + size > end) throw damaged('a message overruns its header');
      if (bytes[prefix] !== NIL) kernel.addMessage(bytes[prefix], bytes[prefix + 3], at, size, true);
    }
  };
  readBlock(address, 'OHDR', sizeAt + sizeBytes, sizeAt + sizeBytes + image.varying(sizeAt, sizeBytes));
  for (let i = messages; i < kernel.tableLength(); i += 3) {
    if (cells[i] !== CONTINUATION) continue;
    const block = image.offset(cells[i + 1]);
    readBlock(
      block,
      'OCHK',
      block + 4,
      block + image.length(cells[i + 1] + image.offsetSize) - CHECKSUM_BYTES,
    );
  }
}
