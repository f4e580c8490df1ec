// Version 1 B-trees, which index a group's members and a dataset's chunks (HDF5 format, section III.A.1).

import type { FileImage } from './image.js';
import { damaged } from './types.js';

const DEEPEST = 16;

/**
 * Calls `visit` for each child of the leaves, with the place of the key before it.
 * @param isWanted Says whether a branch is entered, given the places of its key and of the next branch's (or 0).
 */
export function walkTree(
  image: FileImage,
  address: number,
  keySize: number,
  visit: (child: number, keyAt: number) => void,
  isWanted?: (keyAt: number, nextKeyAt: number) => boolean,
  parentLevel = DEEPEST,
): void {
  const headerSize = 8 + 2 * image.offsetSize;
  image.needSigned(address, headerSize, 'TREE', 'a B-tree node');
  const level = image.bytes[address + 5];
  if (level >= parentLevel) throw damaged('a B-tree node is not below its parent');
  const entrySize = keySize + image.offsetSize;
  const first = address + headerSize;
  const size = image.u16(address + 6) * entrySize;
  image.need(first, size, 'a B-tree node');
  for (let keyAt = first; keyAt < first + size; keyAt += entrySize) {
    const child = image.offset(keyAt + keySize);
    if (level === 0) visit(child, keyAt);
    else if (isWanted?.(keyAt, keyAt + entrySize < first + size ? keyAt + entrySize : 0) ?? true)
      walkTree(image, child, keySize, visit, isWanted, level);
  }
}
