// Version 1 B-trees, as they index a dataset's chunks (HDF5 format, section III.A.1).

import { NOWHERE } from '@sunhit/core-wasm/headers';
import type { FileImage } from './image.js';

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
  isWanted: (keyAt: number, nextKeyAt: number) => boolean,
  parentLevel = DEEPEST,
): void {
  const first = image.kernel.needNode(Math.min(address, NOWHERE), keySize, parentLevel);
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
