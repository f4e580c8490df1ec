// A group's members, as a list in the image's table. For each member: where its name starts, the name's length, and
// its object header's address. A link by name has, in place of that, the complement of its index in the image's `links`.

import { NOWHERE } from '@sunhit/core-wasm/headers';
import type { FileImage } from './image.js';
import { END } from './keys.js';

export type Members = number;

/** @param target An object header's address, a soft link's path, or null for a link to another file. */
export function addMember(
  image: FileImage,
  start: number,
  length: number,
  target: number | string | null,
): void {
  if (typeof target === 'number') image.kernel.add(start, length, Math.min(target, NOWHERE));
  else {
    image.links ??= [];
    image.kernel.add(start, length, -image.links.push(target));
  }
}

/** A hash of where members lie, small enough for V8 to keep unboxed. */
export function layoutOf({ cells }: FileImage, members: Members): number {
  let hash = 0;
  for (let i = members; cells[i] !== END; i += 3) hash = (Math.imul(hash, 31) + cells[i + 2]) & 0x3fff_ffff;
  return hash;
}
