// The names that are looked for. The host writes them, and gives each by its address.

import { IMAGE } from './image';

export const LONGEST_NAME: u32 = 1024;
/** Each name is its length in two bytes, and its letters. */
export const NAME_AREA: usize = memory.data(8192 + 16, 16);

export function lengthOf(name: usize): u32 {
  return load<u16>(name);
}

export function letterOf(name: usize, index: u32): u32 {
  return load<u8>(name + index, 2);
}

/** Whether the image has a name's letters at a place. */
export function spells(at: u32, name: usize): bool {
  const length = lengthOf(name);
  for (let done: u32 = 0; done < length; done += 16) {
    const unequal = i8x16.bitmask(i8x16.ne(v128.load(at + done, IMAGE), v128.load(name + done, 2)));
    if (unequal) return done + ctz(unequal) >= length;
  }
  return true;
}
