// Tells the host which short texts it has decoded before. Names and dates repeat from file to file.

import { IMAGE } from './image';

const SLOT_BITS = 9;
export const TEXT_SLOTS = 1 << SLOT_BITS;
const TEXTS: usize = memory.data(16 * TEXT_SLOTS, 16);

/**
 * The slot of the text that starts at a place and ends at a NUL or at the limit. If the slot held another text, it
 * now holds this one, and its complement is returned. TEXT_SLOTS for a text of 16 bytes or more. At first, all are empty.
 */
export function textSlot(start: u32, limit: u32): i32 {
  const bytes = v128.load(start, IMAGE);
  const length = min<u32>(limit - start, ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(0)))));
  if (length >= 16) return TEXT_SLOTS;
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const text = v128.and(bytes, i8x16.lt_s(places, i8x16.splat(i8(length))));
  // Fibonacci hashing.
  const sum = u64(i64x2.extract_lane(text, 0) + 31 * i64x2.extract_lane(text, 1));
  const slot = i32((sum * ((u64(0x9e37_79b9) << 32) | 0x7f4a_7c15)) >> (64 - SLOT_BITS));
  if (!v128.any_true(v128.xor(text, v128.load(slot << 4, TEXTS)))) return slot;
  v128.store(slot << 4, text, TEXTS);
  return ~slot;
}
