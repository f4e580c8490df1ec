// A group's members, from its symbol table (sections III.A to III.D).
// A list of members holds for each: where its name starts, the name's length, and its object header's address.
// For a link by name, the host puts a negative number in place of that.

import { ENDLESS, LEAF, MEMBER_NAME, NAMES, NODE, NOT_BELOW } from './faults';
import { addSoftLink, fail } from './host';
import { IMAGE, lengthSize, need, needSigned, offsetSize, u8At, u16At, uintAt } from './image';
import { LONGEST_NAME } from './name';
import { add } from './table';

const HEAP = 0x5041_4548;
const SNOD = 0x444f_4e53;
const TREE = 0x4545_5254;
const DEEPEST = 16;
const SOFT_LINK = 2;
const LEAF_PREFIX_BYTES = 8;
/** After an entry's name and address: the kind of what it caches, four spare bytes, and the cache. */
const ENTRY_CACHE_BYTES = 24;

/** Loads a node of a version 1 B-tree with its pairs of a key and a child, and returns where they start. */
export function needNode(address: u32, keySize: u32, parentLevel: u32): u32 {
  const headerSize = 8 + 2 * offsetSize;
  needSigned(address, headerSize, TREE, NODE);
  if (u8At(address + 5) >= parentLevel) fail(NOT_BELOW, NODE);
  need(address + headerSize, u16At(address + 6) * (keySize + offsetSize), NODE);
  return address + headerSize;
}

function lengthOfName(start: u32, namesEnd: u32): u32 {
  const limit = min(namesEnd, start + LONGEST_NAME);
  for (let at = start; at < limit; at += 16) {
    const zeros = i8x16.bitmask(i8x16.eq(v128.load(at, IMAGE), i8x16.splat(0)));
    if (zeros && at + ctz(zeros) < limit) return at + ctz(zeros) - start;
  }
  fail(ENDLESS, MEMBER_NAME);
  return 0;
}

function readLeaf(leaf: u32, names: u32, namesEnd: u32): void {
  needSigned(leaf, LEAF_PREFIX_BYTES, SNOD, LEAF);
  const entrySize = lengthSize + offsetSize + ENTRY_CACHE_BYTES;
  const first = leaf + LEAF_PREFIX_BYTES;
  const size = u16At(leaf + 6) * entrySize;
  need(first, size, LEAF);
  for (let entry = first; entry < first + size; entry += entrySize) {
    const start = names + uintAt(entry, lengthSize);
    const length = lengthOfName(start, namesEnd);
    const cacheAt = entry + lengthSize + offsetSize;
    if (u8At(cacheAt) !== SOFT_LINK) add(start, length, uintAt(entry + lengthSize, offsetSize));
    else {
      const path = min(namesEnd, names + uintAt(cacheAt + 8, 4));
      addSoftLink(start, length, path, min(namesEnd, path + LONGEST_NAME));
    }
  }
}

function readBranch(node: u32, parentLevel: u32, names: u32, namesEnd: u32): void {
  let childAt = needNode(node, lengthSize, parentLevel) + lengthSize;
  const level = u8At(node + 5);
  for (let left = u16At(node + 6); left > 0; left--, childAt += lengthSize + offsetSize) {
    const child = uintAt(childAt, offsetSize);
    if (level === 0) readLeaf(child, names, namesEnd);
    else readBranch(child, level, names, namesEnd);
  }
}

/** Adds the members to the last list. */
export function readSymbolTable(at: u32): void {
  const heap = uintAt(at + offsetSize, offsetSize);
  needSigned(heap, 8 + 2 * lengthSize + offsetSize, HEAP, NAMES);
  const names = uintAt(heap + 8 + 2 * lengthSize, offsetSize);
  const size = uintAt(heap + 8, lengthSize);
  need(names, size, NAMES);
  readBranch(uintAt(at, offsetSize), DEEPEST, names, names + size);
}
