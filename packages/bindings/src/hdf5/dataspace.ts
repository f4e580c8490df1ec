// Dataspace messages (HDF5 format, section IV.A.2.b).

import type { FileImage } from './image.js';
import { damaged, Unsupported } from './types.js';

const NULL_SPACE = 2;
const HAS_GREATEST_SHAPE = 1;

/** Where the extents start; 0 for a dataspace that holds nothing. */
function extentsAt(image: FileImage, at: number, length: number): number {
  const version = image.bytes[at];
  const first = at + (version === 1 ? 8 : 4);
  if (length < 4 || first + image.bytes[at + 1] * image.lengthSize > at + length)
    throw damaged('a dataspace is cut short');
  if (version !== 1 && version !== 2) throw new Unsupported('a newer dataspace');
  return version === 2 && image.bytes[at + 3] === NULL_SPACE ? 0 : first;
}

export function countElements(image: FileImage, at: number, length: number): number {
  const first = extentsAt(image, at, length);
  if (first === 0) return 0;
  let count = 1;
  for (let axis = 0; axis < image.bytes[at + 1]; axis++)
    count *= image.length(first + axis * image.lengthSize);
  return count;
}

/**
 * Empty for a scalar; [0] for a dataspace that holds nothing.
 * @param isGreatest Asks for the shape that it may grow to, with Infinity for an unlimited axis.
 */
export function readShape(image: FileImage, at: number, length: number, isGreatest = false): number[] {
  let first = extentsAt(image, at, length);
  if (first === 0) return [0];
  const size = image.bytes[at + 1] * image.lengthSize;
  if (isGreatest && image.bytes[at + 2] & HAS_GREATEST_SHAPE) first += size;
  if (first + size > at + length) throw damaged('a dataspace is cut short');
  const shape: number[] = [];
  for (let extent = first; extent < first + size; extent += image.lengthSize)
    shape.push(image.length(extent));
  return shape;
}
