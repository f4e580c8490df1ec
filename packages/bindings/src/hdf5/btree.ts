// Version 1 B-trees, which index a group's members and a dataset's chunks (HDF5 format, section III.A.1).

import { type FileImage, signature } from './image.js';
import { damaged } from './types.js';

export const DEEPEST = 16;
const TREE = signature('TREE');

/** Loads a node with its pairs of a key and a child, and returns where they start. */
export function needNode(image: FileImage, address: number, keySize: number, parentLevel: number): number {
  const headerSize = 8 + 2 * image.offsetSize;
  image.needSigned(address, headerSize, TREE, 'a B-tree node');
  if (image.bytes[address + 5] >= parentLevel) throw damaged('a B-tree node is not below its parent');
  const size = image.view.getUint16(address + 6, true) * (keySize + image.offsetSize);
  image.need(address + headerSize, size, 'a B-tree node');
  return address + headerSize;
}

/**
 * Calls `visit` for each child of the leaves, with the place of the key before it.
 * @param isWanted Says whether a branch is entered, given the places of its key and of the next branch's (or 0).
 */
export function walkTree(
  image: FileImage,
  address: number,
  keySize: number,
  visit: (child: number, keyAt: number) => void,
  isWanted: (keyAt: number, nextKeyAt: number) => boolean,
  parentLevel = DEEPEST,
): void {
  const first = needNode(image, address, keySize, parentLevel);
  const level = image.bytes[address + 5];
  const entrySize = keySize + image.offsetSize;
  const end = first + image.u16(address + 6) * entrySize;
  for (let keyAt = first; keyAt < end; keyAt += entrySize) {
    const child = image.offset(keyAt + keySize);
    if (level === 0) visit(child, keyAt);
    else if (isWanted(keyAt, keyAt + entrySize < end ? keyAt + entrySize : 0))
      walkTree(image, child, keySize, visit, isWanted, level);
  }
}
