// Decoding tables for DEFLATE's Huffman codes (RFC 1951, section 3.2).
//
// An entry is a u32:   bits 0–7    the bits to consume, the symbol's extra bits included
//                      bits 8–11   the length of the code alone (of a subtable: its index bits)
//                      bits 12–15  flags
//                      bits 16–31  the literal, the base of a length or distance, or a subtable's place

export const LITERAL: u32 = 0x8000;
export const SUBTABLE: u32 = 0x4000;
export const END_OF_BLOCK: u32 = 0x2000;
export const INVALID: u32 = 0x1000;

export const LITLEN_BITS = 10;
export const DISTANCE_BITS = 8;
export const PRECODE_BITS = 7;
const LONGEST_CODE = 15;

// Room for a subtable of the greatest size behind every symbol.
export const LITLEN_TABLE: usize = memory.data(4 * (1024 + 288 * 32), 16);
export const DISTANCE_TABLE: usize = memory.data(4 * (256 + 32 * 128), 16);
export const PRECODE_TABLE: usize = memory.data(4 * 128, 16);

// What each symbol means: an entry that still lacks its code length.
export const LITLEN_SYMBOLS: usize = memory.data(4 * 288, 16);
export const DISTANCE_SYMBOLS: usize = memory.data(4 * 32, 16);

const COUNTS: usize = memory.data(4 * 16, 16);
const PLACES: usize = memory.data(4 * 16, 16);
const SORTED: usize = memory.data(2 * 288, 16);

/** Bases double with every `group` symbols, after two groups without extra bits (section 3.2.5). */
function describeRanges(symbols: usize, count: i32, firstBase: i32, group: i32): void {
  for (let i = 0, base = firstBase; i < count; i++) {
    const extra = max(0, i / group - 1);
    store<u32>(symbols + 4 * i, (base << 16) | extra);
    base += 1 << extra;
  }
}

for (let i = 0; i < 288; i++) store<u32>(LITLEN_SYMBOLS + 4 * i, i < 256 ? (i << 16) | LITERAL : INVALID);
store<u32>(LITLEN_SYMBOLS + 4 * 256, END_OF_BLOCK);
describeRanges(LITLEN_SYMBOLS + 4 * 257, 28, 3, 4);
store<u32>(LITLEN_SYMBOLS + 4 * 285, 258 << 16);
describeRanges(DISTANCE_SYMBOLS, 30, 1, 2);
store<u32>(DISTANCE_SYMBOLS + 4 * 30, INVALID);
store<u32>(DISTANCE_SYMBOLS + 4 * 31, INVALID);

/** The code after `code`, both with their bits reversed as the stream holds them. */
function nextCode(code: i32, length: i32): i32 {
  const highestZero = 1 << (31 - clz(code ^ ((1 << length) - 1)));
  return (code & (highestZero - 1)) | highestZero;
}

/** Fills `table` from `count` code lengths. False if they describe more codes than can exist. */
export function buildTable(table: usize, tableBits: i32, lengths: usize, count: i32, symbols: usize): bool {
  memory.fill(COUNTS, 0, 64);
  for (let symbol = 0; symbol < count; symbol++) {
    const slot = COUNTS + 4 * load<u8>(lengths + symbol);
    store<i32>(slot, load<i32>(slot) + 1);
  }
  let unused = 1;
  let longest = 0;
  for (let length = 1, place = 0; length <= LONGEST_CODE; length++) {
    const codes = load<i32>(COUNTS + 4 * length);
    unused = 2 * unused - codes;
    if (unused < 0) return false;
    if (codes) longest = length;
    store<i32>(PLACES + 4 * length, place);
    place += codes;
  }
  // Only a lone code, or none, may leave bit patterns without a meaning.
  if (unused > 0 && longest > 1) return false;
  for (let symbol = 0; symbol < count; symbol++) {
    const length = load<u8>(lengths + symbol);
    if (length === 0) continue;
    const place = load<i32>(PLACES + 4 * length);
    store<u16>(SORTED + 2 * place, u16(symbol));
    store<i32>(PLACES + 4 * length, place + 1);
  }

  // The table doubles with each length, which repeats the shorter codes where they belong.
  store<u32>(table, INVALID);
  let next = SORTED;
  let code = 0;
  for (let length = 1; length <= tableBits; length++) {
    const half = 2 << length;
    if (half < 16) for (let at = 0; at < half; at += 4) store<u32>(table + half + at, load<u32>(table + at));
    else for (let at = 0; at < half; at += 16) v128.store(table + half + at, v128.load(table + at));
    for (let left = load<i32>(COUNTS + 4 * length); left > 0; left--, next += 2) {
      store<u32>(table + 4 * code, load<u32>(symbols + 4 * load<u16>(next)) + length * 0x101);
      code = nextCode(code, length);
    }
  }

  const subBits = longest - tableBits;
  let subtable = 0;
  let free = 1 << tableBits;
  let prefix = -1;
  for (let length = tableBits + 1; length <= longest; length++) {
    const rest = length - tableBits;
    for (let left = load<i32>(COUNTS + 4 * length); left > 0; left--, next += 2) {
      if ((code & ((1 << tableBits) - 1)) !== prefix) {
        prefix = code & ((1 << tableBits) - 1);
        subtable = free;
        free += 1 << subBits;
        store<u32>(table + 4 * prefix, (subtable << 16) | SUBTABLE | (subBits << 8) | tableBits);
      }
      const entry = load<u32>(symbols + 4 * load<u16>(next)) + rest * 0x101;
      for (let i = code >> tableBits; i < 1 << subBits; i += 1 << rest) {
        store<u32>(table + 4 * (subtable + i), entry);
      }
      code = nextCode(code, length);
    }
  }
  return true;
}
