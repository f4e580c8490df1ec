// A group's members, from its symbol table (HDF5 format, sections III.B to III.D).

import { walkTree } from './btree.js';
import type { FileImage } from './image.js';
import { damaged, Unsupported } from './types.js';

const SOFT_LINK = 2;

/** For each member, three numbers: where its name starts, where that ends, and its object header's address. */
export function readMembers(image: FileImage, symbolTableAt: number): number[] {
  const { bytes, offsetSize, lengthSize } = image;
  const heap = image.offset(symbolTableAt + offsetSize);
  image.needSigned(heap, 8 + 2 * lengthSize + offsetSize, 'HEAP', "a group's heap");
  const names = image.offset(heap + 8 + 2 * lengthSize);
  const namesEnd = names + image.length(heap + 8);
  image.need(names, namesEnd - names, "a group's heap");

  const members: number[] = [];
  const entrySize = lengthSize + offsetSize + 24;
  walkTree(image, image.offset(symbolTableAt), lengthSize, (node) => {
    image.needSigned(node, 8, 'SNOD', 'a symbol table');
    const size = image.u16(node + 6) * entrySize;
    image.need(node + 8, size, 'a symbol table');
    for (let entry = node + 8; entry < node + 8 + size; entry += entrySize) {
      if (image.u32(entry + lengthSize + offsetSize) === SOFT_LINK) throw new Unsupported('soft links');
      const start = names + image.length(entry);
      const limit = Math.min(namesEnd, start + 1024);
      let end = start;
      while (end < limit && bytes[end] !== 0) end++;
      if (end >= limit) throw damaged("a member's name does not end");
      members.push(start, end, image.offset(entry + lengthSize));
    }
  });
  return members;
}
