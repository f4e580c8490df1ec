// A zlib decoder (RFC 1950 and 1951) that can stop as soon as the rays that matter are out,
// or when its input runs short, and go on from there later. It also decodes raw streams of any length, piece by piece.
// It reads up to 1 kB past its input and writes up to 1 kB past its output; the loader leaves room.

import {
  buildTable,
  DISTANCE_BITS,
  DISTANCE_SYMBOLS,
  DISTANCE_TABLE,
  END_OF_BLOCK,
  INVALID,
  LITERAL,
  LITLEN_BITS,
  LITLEN_SYMBOLS,
  LITLEN_TABLE,
  PRECODE_BITS,
  PRECODE_TABLE,
  SUBTABLE,
} from './shared/huffman';

export { reserve } from './shared/memory';

// Results, in the order of FAULTS in the loader.
const OK = 0;
const MALFORMED = 1;
const CUT_OFF = 2;
const TOO_LONG = 3;
const TOO_SHORT = 4;
const BAD_CHECKSUM = 5;
const ENDED = 6;

/** No round of the decoding loop takes more bytes. */
const ROUND_BYTES = 16;

const PRECODE_ORDER: usize = memory.data<u8>([
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
]);
const LENGTHS: usize = memory.data(512, 16);

// For each distance under 16, the shuffle that repeats its bytes, and how far one such vector reaches.
const PATTERNS: usize = memory.data(256, 16);
const STRIDES: usize = memory.data(16, 16);
for (let distance = 1; distance < 16; distance++) {
  for (let i = 0; i < 16; i++) store<u8>(PATTERNS + 16 * distance + i, u8(i % distance));
  store<u8>(STRIDES + distance, u8(16 - (16 % distance)));
}

// The stream's state between calls: a position in bits, the end of the output so far, and the present block's.
let bitPosition: u64 = 0;
let written: usize = 0;
/** The bytes that are left of a stored block. */
let stored: usize = 0;
let isInBlock = false;
let isLastBlock = false;

function peek(): u32 {
  return load<u32>(usize(bitPosition >> 3)) >> u32(bitPosition & 7);
}

function take(count: i32): i32 {
  const value = peek() & ((1 << count) - 1);
  bitPosition += count;
  return value;
}

function buildTables(litlens: i32, distances: i32): bool {
  return (
    buildTable(LITLEN_TABLE, LITLEN_BITS, LENGTHS, litlens, LITLEN_SYMBOLS) &&
    buildTable(DISTANCE_TABLE, DISTANCE_BITS, LENGTHS + litlens, distances, DISTANCE_SYMBOLS)
  );
}

// The fixed codes' tables are kept, because small tiles mostly have these. They need no subtables.
const LITLEN_BYTES = 4 << LITLEN_BITS;
const DISTANCE_BYTES = 4 << DISTANCE_BITS;
const FIXED_TABLES: usize = memory.data(LITLEN_BYTES + DISTANCE_BYTES, 16);
memory.fill(LENGTHS, 8, 288);
memory.fill(LENGTHS + 144, 9, 112);
memory.fill(LENGTHS + 256, 7, 24);
memory.fill(LENGTHS + 288, 5, 32);
buildTables(288, 32);
memory.copy(FIXED_TABLES, LITLEN_TABLE, LITLEN_BYTES);
memory.copy(FIXED_TABLES + LITLEN_BYTES, DISTANCE_TABLE, DISTANCE_BYTES);

function useFixedCodes(): bool {
  memory.copy(LITLEN_TABLE, FIXED_TABLES, LITLEN_BYTES);
  memory.copy(DISTANCE_TABLE, FIXED_TABLES + LITLEN_BYTES, DISTANCE_BYTES);
  return true;
}

function readDynamicCodes(): bool {
  const litlens = take(5) + 257;
  const distances = take(5) + 1;
  const precodes = take(4) + 4;
  for (let i = 0; i < 19; i++)
    store<u8>(LENGTHS + load<u8>(PRECODE_ORDER + i), u8(i < precodes ? take(3) : 0));
  // The first literals stand in for the 19 symbols of the code that the lengths are written in.
  if (!buildTable(PRECODE_TABLE, PRECODE_BITS, LENGTHS, 19, LITLEN_SYMBOLS)) return false;
  let count = 0;
  while (count < litlens + distances) {
    const entry = load<u32>(PRECODE_TABLE + 4 * (peek() & ((1 << PRECODE_BITS) - 1)));
    if (entry & INVALID) return false;
    bitPosition += entry & 0xff;
    const symbol = entry >> 16;
    if (symbol < 16) {
      store<u8>(LENGTHS + count++, u8(symbol));
      continue;
    }
    if (symbol === 16 && count === 0) return false;
    const length = symbol === 16 ? load<u8>(LENGTHS + count - 1) : 0;
    let repeats = symbol === 16 ? 3 + take(2) : symbol === 17 ? 3 + take(3) : 11 + take(7);
    while (repeats--) store<u8>(LENGTHS + count++, length);
  }
  return count === litlens + distances && buildTables(litlens, distances);
}

/** What came before a fault still counts as output. */
function malformedAt(out: usize): i32 {
  written = out;
  return MALFORMED;
}

/** Decodes one block's symbols until its end, until the input passes `inputStop`, or the output reaches `stop`. */
function decodeBlock(inputStop: usize, output: usize, stop: usize): i32 {
  const litlenMask: u32 = (1 << LITLEN_BITS) - 1;
  let out = written;
  let input = usize(bitPosition >> 3);
  let bits = load<u64>(input) >> (bitPosition & 7);
  // Only the low six bits of `count` mean anything, so a whole entry can be subtracted from it.
  let count: u32 = 56 - u32(bitPosition & 7);
  input += 7;
  let entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));

  while (out < stop && input <= inputStop) {
    // 56 bits or more: enough for a length and a distance (48), or for three literals.
    bits |= load<u64>(input) << count;
    input += (~count >> 3) & 7;
    count |= 56;

    if (entry & LITERAL) {
      store<u8>(out++, u8(entry >> 16));
      bits >>= entry;
      count -= entry;
      entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));
      if (entry & LITERAL) {
        store<u8>(out++, u8(entry >> 16));
        bits >>= entry;
        count -= entry;
        entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));
        if (entry & LITERAL) {
          store<u8>(out++, u8(entry >> 16));
          bits >>= entry;
          count -= entry;
          entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));
          continue;
        }
      }
      bits |= load<u64>(input) << count;
      input += (~count >> 3) & 7;
      count |= 56;
    }

    if (entry & (SUBTABLE | END_OF_BLOCK | INVALID)) {
      if (entry & SUBTABLE) {
        bits >>= entry;
        count -= entry;
        const index = u32(bits) & ((1 << ((entry >> 8) & 15)) - 1);
        entry = load<u32>(LITLEN_TABLE + (((entry >> 16) + index) << 2));
      }
      if (entry & INVALID) return malformedAt(out);
      if (entry & (LITERAL | END_OF_BLOCK)) {
        bits >>= entry;
        count -= entry;
        if (entry & END_OF_BLOCK) {
          isInBlock = false;
          break;
        }
        store<u8>(out++, u8(entry >> 16));
        entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));
        continue;
      }
    }

    const length = (entry >> 16) + ((u32(bits) & ((1 << entry) - 1)) >> (entry >> 8));
    bits >>= entry;
    count -= entry;

    entry = load<u32>(DISTANCE_TABLE + ((u32(bits) & ((1 << DISTANCE_BITS) - 1)) << 2));
    if (entry & (SUBTABLE | INVALID)) {
      if (entry & INVALID) return malformedAt(out);
      bits >>= entry;
      count -= entry;
      const index = u32(bits) & ((1 << ((entry >> 8) & 15)) - 1);
      entry = load<u32>(DISTANCE_TABLE + (((entry >> 16) + index) << 2));
      if (entry & INVALID) return malformedAt(out);
    }
    const distance = (entry >> 16) + ((u32(bits) & ((1 << entry) - 1)) >> (entry >> 8));
    bits >>= entry;
    count -= entry;
    if (usize(distance) > out - output) return malformedAt(out);
    // All 64 bits were real after the refill and 48 at most are gone, so the next code is there.
    entry = load<u32>(LITLEN_TABLE + ((u32(bits) & litlenMask) << 2));

    let to = out;
    out += length;
    if (distance >= 16) {
      v128.store(to, v128.load(to - distance));
      v128.store(to, v128.load(to - distance, 16), 16);
      for (to += 32; to < out; to += 32) {
        v128.store(to, v128.load(to - distance));
        v128.store(to, v128.load(to - distance, 16), 16);
      }
    } else {
      const pattern = i8x16.swizzle(v128.load(to - distance), v128.load(PATTERNS + (distance << 4)));
      const stride = usize(load<u8>(STRIDES + distance));
      do {
        v128.store(to, pattern);
        v128.store(to + stride, pattern);
        to += stride << 1;
      } while (to < out);
    }
  }
  bitPosition = (u64(input) << 3) - (count & 63);
  written = out;
  return OK;
}

function startStoredBlock(inputEnd: usize): i32 {
  const header = usize((bitPosition + 7) >> 3);
  if (header + 4 > inputEnd) return CUT_OFF;
  if ((load<u16>(header) ^ load<u16>(header, 2)) !== 0xffff) return MALFORMED;
  stored = load<u16>(header);
  bitPosition = u64(header + 4) << 3;
  return OK;
}

function copyStored(inputEnd: usize, stop: usize): i32 {
  const input = usize(bitPosition >> 3);
  const count = min(stored, min(inputEnd - input, stop - written));
  memory.copy(written, input, count);
  written += count;
  stored -= count;
  bitPosition += u64(count) << 3;
  return count > 0 ? OK : CUT_OFF;
}

/** Reads a block's header. After a fault it can be tried again with more input. */
function startBlock(inputEnd: usize): i32 {
  const start = bitPosition;
  const isLast = take(1) === 1;
  const kind = take(2);
  let fault = OK;
  if (kind === 0) fault = startStoredBlock(inputEnd);
  else if (kind === 3 || !(kind === 1 ? useFixedCodes() : readDynamicCodes())) fault = MALFORMED;
  if (bitPosition > u64(inputEnd) << 3) fault = CUT_OFF;
  if (fault) bitPosition = start;
  else {
    isInBlock = kind !== 0;
    isLastBlock = isLast;
  }
  return fault;
}

/** Decodes until the output reaches `stop` or the stream ends. It takes no symbol from beyond `inputStop`. */
function decode(inputEnd: usize, inputStop: usize, output: usize, stop: usize): i32 {
  while (written < stop) {
    if (isLastBlock && !isInBlock && !stored) return ENDED;
    const fault = stored
      ? copyStored(inputEnd, stop)
      : isInBlock
        ? decodeBlock(inputStop, output, stop)
        : startBlock(inputEnd);
    if (fault) return fault;
    if (bitPosition > u64(inputEnd) << 3) return CUT_OFF;
    if (isInBlock && written < stop && usize(bitPosition >> 3) + 7 > inputStop) return CUT_OFF;
  }
  return OK;
}

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}

function adler32(start: usize, end: usize): u32 {
  const firstWeights = i16x8(16, 15, 14, 13, 12, 11, 10, 9);
  const secondWeights = i16x8(8, 7, 6, 5, 4, 3, 2, 1);
  let a: u64 = 1;
  let b: u64 = 0;
  let at = start;
  while (end - at >= 16) {
    // Short enough for the lanes not to overflow.
    const bytes = min<usize>((end - at) & ~15, 16384);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let weighted = sums;
    for (const last = at + bytes; at < last; at += 16) {
      const first = v128.load8x8_u(at);
      const second = v128.load8x8_u(at, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(first, second)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(first, firstWeights));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(second, secondWeights));
    }
    b = (b + a * bytes + 16 * sumOfLanes(earlierSums) + sumOfLanes(weighted)) % 65521;
    a = (a + sumOfLanes(sums)) % 65521;
  }
  for (; at < end; at++) {
    a += load<u8>(at);
    b += a;
  }
  return u32(((b % 65521) << 16) | (a % 65521));
}

export function beginRaw(input: usize, output: usize): void {
  bitPosition = u64(input) << 3;
  written = output;
  stored = 0;
  isInBlock = false;
  isLastBlock = false;
}

/**
 * Inflates a raw stream on, until `stop`, its end, or that of the input so far (CUT_OFF).
 * @param output Where the output that matches may refer to starts.
 */
export function advanceRaw(inputEnd: usize, isWhole: bool, output: usize, stop: usize): i32 {
  let result = decode(inputEnd, inputEnd - ROUND_BYTES, output, stop);
  // The last bytes go a symbol or so at a time, so that none is made of what lies past a cut.
  while (isWhole && result === CUT_OFF && written < stop) {
    const sound = written;
    result = decode(inputEnd, inputEnd + 8, output, written + 1);
    // Within a block, a bad code may be made of what lies past the cut.
    if (result === CUT_OFF || (result === MALFORMED && isInBlock)) {
      written = sound;
      return CUT_OFF;
    }
    if (result === OK && written < stop) result = CUT_OFF;
  }
  return result;
}

/** The first byte that is not used up. A stream's last byte is used up at its end. */
export function inputAt(hasEnded: bool): usize {
  return usize((bitPosition + (hasEnded ? 7 : 0)) >> 3);
}

export function outputAt(): usize {
  return written;
}

/** The loader has moved the input and the output back by so many bytes. */
export function moved(inputBytes: usize, outputBytes: usize): void {
  bitPosition -= u64(inputBytes) << 3;
  written -= outputBytes;
}

/** Starts a stream, of whose `inputBytes` the first two must be there. */
export function begin(input: usize, inputBytes: usize, output: usize): i32 {
  if (inputBytes < 6) return CUT_OFF;
  const header = u32(bswap(load<u16>(input)));
  if ((header & 0x0f20) !== 0x0800 || header % 31) return MALFORMED;
  beginRaw(input + 2, output);
  return OK;
}

/**
 * Inflates on, up to the first `wanted` bytes of a stream that should hold `size`. Asked for all of them, it also
 * verifies the length and the checksum. Unless the input `isWhole`, a fault may only mean that it needs more.
 */
export function advance(inputEnd: usize, isWhole: bool, output: usize, size: usize, wanted: usize): i32 {
  const stop = output + (wanted < size ? wanted : size + 1);
  // The decoding loop holds up to 8 bytes that it has not used yet.
  const inputStop = isWhole ? inputEnd + 8 : inputEnd - ROUND_BYTES;
  const result = decode(inputEnd, inputStop, output, stop);
  if (result === OK) return wanted < size ? OK : TOO_LONG;
  if (result !== ENDED) return result;
  if (written < output + size) return TOO_SHORT;
  const trailer = usize((bitPosition + 7) >> 3);
  if (trailer + 4 > inputEnd) return CUT_OFF;
  return bswap(load<u32>(trailer)) === adler32(output, written) ? OK : BAD_CHECKSUM;
}
