// Version 2 B-trees (HDF5 format, section III.A.2).

import type { FileImage } from '../image.js';
import { damaged } from '../types.js';
import { CHECKSUM_BYTES, needVerified } from './checksum.js';

const WHAT = 'a B-tree node';
/** Signature, version and type. */
const NODE_PREFIX_BYTES = 6;
const DEEPEST = 16;

/** The bytes in which the format stores numbers up to `greatest`. */
export function bytesFor(greatest: number): number {
  return Math.floor(Math.log2(Math.max(greatest, 1)) / 8) + 1;
}

/**
 * Calls `visit` with the place and the size of each record, in the tree's order.
 * @param leastRecordSize What `visit` reads of a record.
 */
export function walkRecords(
  image: FileImage,
  address: number,
  leastRecordSize: number,
  visit: (at: number, size: number) => void,
): void {
  const { offsetSize } = image;
  needVerified(image, address, 18 + offsetSize + image.lengthSize, 'BTHD', 'a B-tree');
  const room = image.u32(address + 6) - NODE_PREFIX_BYTES - CHECKSUM_BYTES;
  const recordSize = image.u16(address + 10);
  const depth = image.u16(address + 12);
  if (recordSize < leastRecordSize || room < recordSize || depth > DEEPEST)
    throw damaged('a B-tree is malformed');

  // A pointer holds its child's count of records and, above the lowest level, that of all below the child.
  // The widths of both follow from how many records the nodes can hold.
  let mostBelow = Math.floor(room / recordSize);
  const countBytes = bytesFor(mostBelow);
  const pointerSizes = [0];
  for (let level = 1; level <= depth; level++) {
    const pointerSize = offsetSize + countBytes + (level > 1 ? bytesFor(mostBelow) : 0);
    const most = Math.floor((room - pointerSize) / (recordSize + pointerSize));
    mostBelow = (most + 1) * mostBelow + most;
    pointerSizes.push(pointerSize);
  }

  const walk = (node: number, count: number, level: number): void => {
    const records = node + NODE_PREFIX_BYTES;
    const pointers = records + count * recordSize;
    const length = pointers + (count + 1) * pointerSizes[level] - node;
    // Counts against the image's budget each time, which ends a tree whose branches rejoin.
    image.need(node, length, WHAT);
    needVerified(image, node, length, level > 0 ? 'BTIN' : 'BTLF', WHAT);
    for (let i = 0; i <= count; i++) {
      const pointer = pointers + i * pointerSizes[level];
      if (level > 0) walk(image.offset(pointer), image.varying(pointer + offsetSize, countBytes), level - 1);
      if (i < count) visit(records + i * recordSize, recordSize);
    }
  };
  const root = image.offset(address + 16);
  if (root !== Number.POSITIVE_INFINITY) walk(root, image.u16(address + 16 + offsetSize), depth);
}
