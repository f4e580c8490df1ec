// Decodes one block of a bzip2 stream. It reads and writes up to 1 kB past its buffers; the loader leaves room.

import { bitPosition, readCodes, seek, take } from './bzip2/codes';
import { readColumn } from './bzip2/symbols';
import { UNSORT_BYTES, unsort } from './bzip2/unsort';
import { CRC_TABLE_BYTES, sliceCrcTable, updateCrc } from './shared/crc';

export { reserve } from './shared/memory';

export const WORK_BYTES = UNSORT_BYTES;

// bzip2's CRC shifts towards its high end. With the bytes of the register reversed, it shifts as the others do.
const CRC_TABLE: usize = memory.data(CRC_TABLE_BYTES, 16);
for (let byte: u32 = 0; byte < 256; byte++) {
  let remainder = byte << 24;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ ((remainder >> 31) * 0x04c11db7);
  store<u64>(CRC_TABLE + 8 * byte, u64(bswap(remainder)));
}
sliceCrcTable(CRC_TABLE);

let expandedTo: usize = 0;

/**
 * Decodes a block, from its origin pointer on, to a text whose runs are still packed.
 * Returns the text's length, or 0 if the block is malformed or runs past `endBit`.
 */
export function decodeBlock(startBit: u32, endBit: u32, text: usize, capacity: u32, work: usize): u32 {
  seek(startBit);
  const origin = take(24);
  const length = readCodes(endBit) ? readColumn(text, capacity, endBit) : 0;
  if (origin >= length || bitPosition > endBit) return 0;
  unsort(text, length, origin, work);
  return length;
}

/** Where `decodeBlock` stopped. */
export function bitReached(): u32 {
  return bitPosition;
}

/**
 * Unpacks runs: four equal bytes are followed by a count of further ones. Stops when the text is used up,
 * or after the run that takes the output past `outputEnd`. Returns the bytes written.
 */
export function expand(text: usize, textEnd: usize, output: usize, outputEnd: usize): usize {
  let out = output;
  while (text < textEnd) {
    const vector = v128.load(text);
    const pairs = v128.and(i8x16.eq(vector, v128.load(text, 1)), i8x16.eq(vector, v128.load(text, 2)));
    const runs = i8x16.bitmask(v128.and(pairs, i8x16.eq(vector, v128.load(text, 3))));
    v128.store(out, vector);
    const plain = usize(ctz(runs | 0x10000));
    if (runs === 0 || text + plain + 4 >= textEnd) {
      const bytes = min<usize>(16, textEnd - text);
      text += bytes;
      out += bytes;
      continue;
    }
    const repeated = v128.load8_splat(text + plain);
    const end = out + plain + 4 + load<u8>(text + plain, 4);
    for (out += plain; out < end; out += 16) v128.store(out, repeated);
    out = end;
    text += plain + 5;
    if (out >= outputEnd) break;
  }
  expandedTo = text;
  return out - output;
}

/** Where in the text `expand` stopped. */
export function textReached(): usize {
  return expandedTo;
}

export function crc(at: usize, bytes: usize, previous: u32): u32 {
  return ~bswap(u32(updateCrc(CRC_TABLE, u64(bswap(~previous)), at, at + bytes)));
}
