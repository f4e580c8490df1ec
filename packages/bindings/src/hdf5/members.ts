// A group's members, from its symbol table (HDF5 format, sections III.B to III.D).

import { DEEPEST, needNode } from './btree.js';
import { type FileImage, signature } from './image.js';
import { END } from './keys.js';
import { decodeText } from './text.js';
import { damaged } from './types.js';

const HEAP = signature('HEAP');
const SNOD = signature('SNOD');
const SOFT_LINK = 2;
const LONGEST_NAME = 1024;
const LEAF_PREFIX_BYTES = 8;
/** After an entry's name and address: the kind of what it caches, four spare bytes, and the cache. */
const ENTRY_CACHE_BYTES = 24;
/** Stands for any address that a cell cannot hold, and lies outside every file. */
const NOWHERE = 2 ** 31 - 1;

/**
 * A list in the image's table. For each member: where its name starts, the name's length, and its object header's
 * address. A link by name has, in place of that, the complement of its index in the image's `links`.
 */
export type Members = number;

/** @param target An object header's address, a soft link's path, or null for a link to another file. */
export function addMember(
  image: FileImage,
  start: number,
  length: number,
  target: number | string | null,
): void {
  if (typeof target === 'number') image.table.add(start, length, target < NOWHERE ? target : NOWHERE);
  else {
    image.links ??= [];
    image.table.add(start, length, -image.links.push(target));
  }
}

function readLeaf(image: FileImage, leaf: number, names: number, namesEnd: number): void {
  const { bytes, view, offsetSize, lengthSize } = image;
  image.needSigned(leaf, LEAF_PREFIX_BYTES, SNOD, 'a symbol table');
  const entrySize = lengthSize + offsetSize + ENTRY_CACHE_BYTES;
  const first = leaf + LEAF_PREFIX_BYTES;
  const size = view.getUint16(leaf + 6, true) * entrySize;
  image.need(first, size, 'a symbol table');
  for (let entry = first; entry < first + size; entry += entrySize) {
    const start = names + image.uint(entry, lengthSize);
    const limit = Math.min(namesEnd, start + LONGEST_NAME);
    let end = start;
    while (end < limit && bytes[end] !== 0) end++;
    if (end >= limit) throw damaged("a member's name does not end");
    const cacheAt = entry + lengthSize + offsetSize;
    if (bytes[cacheAt] !== SOFT_LINK)
      addMember(image, start, end - start, image.uint(entry + lengthSize, offsetSize));
    else {
      const path = names + image.u32(cacheAt + 8);
      addMember(image, start, end - start, decodeText(bytes, path, Math.min(namesEnd, path + LONGEST_NAME)));
    }
  }
}

function readBranch(
  image: FileImage,
  node: number,
  parentLevel: number,
  names: number,
  namesEnd: number,
): void {
  const { offsetSize, lengthSize } = image;
  let childAt = needNode(image, node, lengthSize, parentLevel) + lengthSize;
  const level = image.bytes[node + 5];
  for (
    let left = image.view.getUint16(node + 6, true);
    left > 0;
    left--, childAt += lengthSize + offsetSize
  ) {
    const child = image.uint(childAt, offsetSize);
    if (level === 0) readLeaf(image, child, names, namesEnd);
    else readBranch(image, child, level, names, namesEnd);
  }
}

export function readMembers(image: FileImage, symbolTableAt: number): Members {
  const { offsetSize, lengthSize, table } = image;
  const heap = image.uint(symbolTableAt + offsetSize, offsetSize);
  image.needSigned(heap, 8 + 2 * lengthSize + offsetSize, HEAP, "a group's heap");
  const names = image.uint(heap + 8 + 2 * lengthSize, offsetSize);
  const size = image.uint(heap + 8, lengthSize);
  image.need(names, size, "a group's heap");
  const members = table.length;
  readBranch(image, image.uint(symbolTableAt, offsetSize), DEEPEST, names, names + size);
  return table.finish(members);
}

/** A hash of where members lie, small enough for V8 to keep unboxed. */
export function layoutOf({ table: { cells } }: FileImage, members: Members): number {
  let hash = 0;
  for (let i = members; cells[i] !== END; i += 3) hash = (Math.imul(hash, 31) + cells[i + 2]) & 0x3fff_ffff;
  return hash;
}
