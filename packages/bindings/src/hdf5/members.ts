// A group's members, from its symbol table (HDF5 format, sections III.B to III.D).

import { walkTree } from './btree.js';
import type { FileImage } from './image.js';
import { decodeText } from './text.js';
import { damaged } from './types.js';

const SOFT_LINK = 2;

const LONGEST_NAME = 1024;

/**
 * For each member, three entries: where its name starts, where that ends, and its target. That is an object
 * header's address, a soft link's path, or null for a link to another file.
 */
export type Members = (number | string | null)[];

export function readMembers(image: FileImage, symbolTableAt: number): Members {
  const { bytes, offsetSize, lengthSize } = image;
  const heap = image.offset(symbolTableAt + offsetSize);
  image.needSigned(heap, 8 + 2 * lengthSize + offsetSize, 'HEAP', "a group's heap");
  const names = image.offset(heap + 8 + 2 * lengthSize);
  const namesEnd = names + image.length(heap + 8);
  image.need(names, namesEnd - names, "a group's heap");

  const members: Members = [];
  const entrySize = lengthSize + offsetSize + 24;
  walkTree(image, image.offset(symbolTableAt), lengthSize, (node) => {
    image.needSigned(node, 8, 'SNOD', 'a symbol table');
    const size = image.u16(node + 6) * entrySize;
    image.need(node + 8, size, 'a symbol table');
    for (let entry = node + 8; entry < node + 8 + size; entry += entrySize) {
      const start = names + image.length(entry);
      const limit = Math.min(namesEnd, start + LONGEST_NAME);
      let end = start;
      while (end < limit && bytes[end] !== 0) end++;
      if (end >= limit) throw damaged("a member's name does not end");
      const cacheAt = entry + lengthSize + offsetSize;
      if (image.u32(cacheAt) !== SOFT_LINK) members.push(start, end, image.offset(entry + lengthSize));
      else {
        const path = names + image.u32(cacheAt + 8);
        members.push(start, end, decodeText(bytes, path, Math.min(namesEnd, path + LONGEST_NAME)));
      }
    }
  });
  return members;
}

/** A hash of where members lie, small enough for V8 to keep unboxed. */
export function layoutOf(members: Members): number {
  let hash = 0;
  for (const entry of members)
    if (typeof entry === 'number') hash = (Math.imul(hash, 31) + entry) & 0x3fff_ffff;
  return hash;
}
