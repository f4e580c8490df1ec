// The global heap, which holds texts of variable length (HDF5 format, section III.E).

import { type FileImage, signature } from './image.js';
import { decodeText } from './text.js';
import { damaged } from './types.js';

const GCOL = signature('GCOL');

export function padTo8(size: number): number {
  return Math.ceil(size / 8) * 8;
}

/** Walks a heap only as far as it must, and never twice. */
function findObject(image: FileImage, heap: number, index: number, headerSize: number): number {
  image.needSigned(heap, headerSize, GCOL, 'a global heap');
  const end = heap + image.length(heap + 8);
  image.checkRange(heap, end - heap, 'a global heap');
  image.heaps ??= new Map();
  let objects = image.heaps.get(heap);
  if (!objects) {
    objects = [heap + headerSize];
    image.heaps.set(heap, objects);
  }
  while (objects[index] === undefined && objects[0] + headerSize <= end) {
    const at = objects[0];
    image.need(at, headerSize, 'a global heap');
    // Index 0 is the free space at the end.
    if (image.u16(at) === 0) break;
    objects[image.u16(at)] = at;
    objects[0] = at + headerSize + padTo8(image.length(at + 8));
  }
  if (index === 0 || objects[index] === undefined) throw damaged('a text is missing from its heap');
  return objects[index];
}

/** @param reference Holds, from `at` on, the text's length, its heap's address and its index there. */
export function readHeapText(image: FileImage, reference: DataView, at: number): string {
  const length = reference.getUint32(at, true);
  if (length === 0) return '';
  // The heap and each object in it start with a header of this size.
  const headerSize = padTo8(8 + image.lengthSize);
  const index = reference.getUint32(at + 4 + image.offsetSize, true);
  const start = findObject(image, reference.getUint32(at + 4, true), index, headerSize) + headerSize;
  image.need(start, length, 'a text');
  return decodeText(image.bytes, start, start + length);
}
