// Huffman symbols become the last column of the Burrows-Wheeler matrix, by undoing move-to-front and its zero runs.

import {
  bitPosition,
  CODE_BYTES,
  CODES,
  endOfBlock,
  LOOKUP_BITS,
  longEntry,
  MAX_CODE_BITS,
  RECENT,
  SELECTORS,
  seek,
  selectorCount,
} from './codes';

const SYMBOLS_PER_SELECTOR = 50;

/** How often each byte occurs in the column. */
export const COUNTS: usize = memory.data(4 * 256, 16);

/** For each place in a vector, the shuffle that moves it to the front. */
const TO_FRONT: usize = memory.data(256, 16);
for (let place = 0; place < 16; place++)
  for (let i = 0; i < 16; i++)
    store<u8>(TO_FRONT + 16 * place + i, u8(i === 0 ? place : i - i32(i <= place)));

/**
 * Writes the column, and up to 16 bytes past it. Returns its length, or 0 if the block is malformed or
 * runs past `endBit`. The list's first 16 bytes stay in a register. A run is taken as a move from place 0,
 * so that no branch has to tell runs from moves.
 */
export function readColumn(column: usize, capacity: u32, endBit: u32): u32 {
  memory.fill(COUNTS, 0, 4 * 256);
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const last = endOfBlock;
  let front = v128.load(RECENT);
  let input: usize = bitPosition >> 3;
  let bits = bswap(load<u64>(input)) << (bitPosition & 7);
  let available: u32 = 56 - (bitPosition & 7);
  input += 7;
  let length: u32 = 0;
  let runWeight: u32 = 1;
  let isSound = true;

  for (let group: u32 = 0; isSound && group < selectorCount && (input << 3) - available <= endBit; group++) {
    const code = CODES + CODE_BYTES * u32(load<u8>(SELECTORS + group));
    for (let left = SYMBOLS_PER_SELECTOR; left > 0; left--) {
      let entry = u32(load<u16>(code + (usize(bits >> (64 - LOOKUP_BITS)) << 1)));
      if (entry === 0) {
        entry = longEntry(code, u32(bits >> (64 - MAX_CODE_BITS)));
        if (entry === 0) {
          isSound = false;
          break;
        }
      }
      bits |= u64(i64x2.extract_lane(bigEndian(input), 0)) >> available;
      input += (63 - available) >> 3;
      available = (available | 56) - (entry & 31);
      bits <<= entry & 31;
      const symbol = entry >> 5;
      if (symbol === last) {
        seek((input << 3) - available);
        return length;
      }

      // Symbols 0 and 1 are the digits 1 and 2 of a run's length, in bijective base 2.
      const runMask = u32((i32(symbol) - 2) >> 31);
      const place = (symbol - 1) & ~runMask;
      const count = (((runWeight << symbol) - 1) & runMask) + 1;
      runWeight = ((2 * runWeight - 1) & runMask) + 1;
      if (place < 16) {
        front = i8x16.swizzle(front, v128.load(TO_FRONT + (place << 4)));
      } else {
        let before = front;
        front = shifted(v128.load8_splat(RECENT + place), front);
        let at = RECENT + 16;
        for (const end = RECENT + (place & ~15); at < end; at += 16) {
          const vector = v128.load(at);
          v128.store(at, shifted(before, vector));
          before = vector;
        }
        const vector = v128.load(at);
        const stays = i8x16.gt_s(places, i8x16.splat(i8(place & 15)));
        v128.store(at, v128.bitselect(vector, shifted(before, vector), stays));
      }

      const byte = u32(i8x16.extract_lane_u(front, 0));
      if (length + count > capacity) {
        isSound = false;
        break;
      }
      store<u32>(COUNTS + (byte << 2), load<u32>(COUNTS + (byte << 2)) + count);
      const repeated = i8x16.swizzle(front, i8x16.splat(0));
      v128.store(column + length, repeated);
      for (let i: u32 = 16; i < count; i += 16) v128.store(column + length + i, repeated);
      length += count;
    }
  }
  seek((input << 3) - available);
  return 0;
}

/** The last byte of one vector, then the first 15 of the next. */
function shifted(before: v128, vector: v128): v128 {
  return i8x16.shuffle(before, vector, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

/** WebAssembly can reverse bytes only in a vector. */
function bigEndian(at: usize): v128 {
  return i8x16.swizzle(v128.load(at), i8x16(7, 6, 5, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0));
}
