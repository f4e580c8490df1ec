// The head of a bzip2 block: the bytes in use, the Huffman codes, and which code serves each 50 symbols.

const MAX_CODES = 6;
const MAX_SYMBOLS = 258;
export const MAX_CODE_BITS = 20;
export const LOOKUP_BITS = 11;

// One code. The lookup gives symbol << 5 | length for short codes, and 0 for the others. Those are decoded
// canonically: by length, the first code that is too great (left-aligned), and the way from a code to its rank.
const LIMITS_AT = 2 << LOOKUP_BITS;
const RANKS_AT = LIMITS_AT + 128;
const SYMBOLS_AT = RANKS_AT + 128;
export const CODE_BYTES = SYMBOLS_AT + 576;

export const CODES: usize = memory.data(MAX_CODES * CODE_BYTES, 16);
export const SELECTORS: usize = memory.data(1 << 15, 16);
/** The move-to-front list. */
export const RECENT: usize = memory.data(256, 16);
const LENGTHS: usize = memory.data(MAX_SYMBOLS, 16);

/** A position in memory, in bits. The highest bit of a byte comes first. */
export let bitPosition: u32 = 0;
export let selectorCount: u32 = 0;
export let endOfBlock: u32 = 0;

export function seek(position: u32): void {
  bitPosition = position;
}

/** 1 to 24 bits. */
export function take(count: u32): u32 {
  const word = bswap(load<u32>(bitPosition >> 3)) << (bitPosition & 7);
  bitPosition += count;
  return word >> (32 - count);
}

function readBytesInUse(): u32 {
  const rows = take(16);
  let count: u32 = 0;
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? take(16) : 0;
    for (let column = 0; column < 16; column++)
      if (columns & (0x8000 >> column)) store<u8>(RECENT + count++, u8(16 * row + column));
  }
  return count;
}

/** Each is a place, in unary, in a move-to-front list of the codes. The list has four bits to an item. */
function readSelectors(codes: u32, endBit: u32): bool {
  let list: u32 = 0x543210;
  for (let i: u32 = 0; i < selectorCount; i++) {
    let shift: u32 = 0;
    while (take(1)) {
      shift += 4;
      if (shift === 4 * codes) return false;
    }
    if (bitPosition > endBit) return false;
    const code = (list >> shift) & 15;
    list = (list & (~15 << shift)) | ((list & ((1 << shift) - 1)) << 4) | code;
    store<u8>(SELECTORS + i, u8(code));
  }
  return true;
}

/** Each length is the one before, changed in steps of one. */
function readLengths(endBit: u32): bool {
  let length = take(5);
  for (let symbol: u32 = 0; symbol <= endOfBlock; symbol++) {
    while (true) {
      if (length - 1 >= u32(MAX_CODE_BITS) || bitPosition > endBit) return false;
      if (!take(1)) break;
      length += 1 - 2 * take(1);
    }
    store<u8>(LENGTHS + symbol, u8(length));
  }
  return true;
}

function buildCode(code: usize): bool {
  memory.fill(code, 0, LIMITS_AT);
  let next: u32 = 0;
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= u32(MAX_CODE_BITS); length++) {
    next <<= 1;
    store<u32>(code + 4 * length, rank - next, RANKS_AT);
    for (let symbol: u32 = 0; symbol <= endOfBlock; symbol++) {
      if (load<u8>(LENGTHS + symbol) !== length) continue;
      if (next >> length) return false;
      store<u16>(code + 2 * rank++, u16(symbol), SYMBOLS_AT);
      if (length <= u32(LOOKUP_BITS)) {
        const spare = LOOKUP_BITS - length;
        for (let i = next << spare; i < (next + 1) << spare; i++)
          store<u16>(code + 2 * i, u16((symbol << 5) | length));
      }
      next++;
    }
    store<u32>(code + 4 * length, next << (MAX_CODE_BITS - length), LIMITS_AT);
  }
  return true;
}

/** What the lookup would give for the next 20 bits, were it that long. 0 if they are no code. */
export function longEntry(code: usize, bits: u32): u32 {
  for (let length: u32 = LOOKUP_BITS + 1; length <= u32(MAX_CODE_BITS); length++) {
    if (bits >= load<u32>(code + 4 * length, LIMITS_AT)) continue;
    const rank = (bits >> (MAX_CODE_BITS - length)) + load<u32>(code + 4 * length, RANKS_AT);
    return (u32(load<u16>(code + 2 * rank, SYMBOLS_AT)) << 5) | length;
  }
  return 0;
}

/** False if the head is malformed or runs past `endBit`. */
export function readCodes(endBit: u32): bool {
  endOfBlock = readBytesInUse() + 1;
  const codes = take(3);
  selectorCount = take(15);
  if (endOfBlock === 1 || codes < 2 || codes > u32(MAX_CODES) || !readSelectors(codes, endBit)) return false;
  for (let i: u32 = 0; i < codes; i++)
    if (!readLengths(endBit) || !buildCode(CODES + i * CODE_BYTES)) return false;
  return true;
}
