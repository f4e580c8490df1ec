// Decodes the LZMA chunks of an LZMA2 stream, after Igor Pavlov's LZMA specification.
// It reads up to 1 kB past its input and writes up to 16 bytes past its output; the loader leaves room.

export { reserve } from './shared/memory';

// Results.
const OK = 0;
const MALFORMED = 1;
const TOO_FAR = 2;

// Where each model's probabilities start. A length model is two choices, 16 low and 16 middle trees, and a high one.
const IS_MATCH = 0;
const IS_REPEAT = IS_MATCH + 12 * 16;
const IS_NOT_FIRST = IS_REPEAT + 12;
const IS_NOT_SECOND = IS_NOT_FIRST + 12;
const IS_NOT_THIRD = IS_NOT_SECOND + 12;
const IS_LONG_REPEAT = IS_NOT_THIRD + 12;
const DISTANCE_SLOT = IS_LONG_REPEAT + 12 * 16;
const DISTANCE_LOW_BITS = DISTANCE_SLOT + 4 * 64;
const DISTANCE_ALIGN = DISTANCE_LOW_BITS + 115;
const MATCH_LENGTH = DISTANCE_ALIGN + 16;
const REPEAT_LENGTH = MATCH_LENGTH + 514;
const LITERAL = REPEAT_LENGTH + 514;
const LITERAL_MODEL = 0x300;
/** LZMA2 allows four bits of context for a literal. */
const PROBABILITIES: usize = memory.data(2 * (LITERAL + 16 * LITERAL_MODEL), 16);

/** Probabilities have 11 bits, and adapt by a 32nd. */
const CERTAIN: u32 = 1 << 11;
/** The states from this one on follow a match. */
const AFTER_MATCH: u32 = 7;

let contextBits: u32 = 0;
let literalMask: u32 = 0;
let positionMask: u32 = 0;
let state: u32 = 0;
// The last four distances, less one.
let distance0: u32 = 0;
let distance1: u32 = 0;
let distance2: u32 = 0;
let distance3: u32 = 0;
// The range decoder.
let input: usize = 0;
let range: u32 = 0;
let code: u32 = 0;

/** Starts afresh, with the properties lc, lp and pb. */
export function reset(lc: u32, lp: u32, pb: u32): void {
  contextBits = lc;
  literalMask = (1 << lp) - 1;
  positionMask = (1 << pb) - 1;
  state = distance0 = distance1 = distance2 = distance3 = 0;
  for (let i = 0; i < LITERAL + (LITERAL_MODEL << (lc + lp)); i++)
    store<u16>(PROBABILITIES + 2 * i, u16(CERTAIN / 2));
}

function normalise(): void {
  if (range >= 1 << 24) return;
  range <<= 8;
  code = (code << 8) | load<u8>(input++);
}

/** Without a branch, because the bits of a literal cannot be predicted. */
function bit(model: u32): u32 {
  inline.always(normalise());
  const probability = u32(load<u16>(model << 1, PROBABILITIES));
  const bound = (range >> 11) * probability;
  const isOne = u32(code >= bound);
  const ones = 0 - isOne;
  range = bound + ((range - 2 * bound) & ones);
  code -= bound & ones;
  const change = (((CERTAIN - probability) >> 5) & ~ones) - ((probability >> 5) & ones);
  store<u16>(model << 1, u16(probability + change), PROBABILITIES);
  return isOne;
}

function tree(model: u32, bits: u32): u32 {
  let node: u32 = 1;
  while (node >> bits === 0) node = 2 * node + inline.always(bit(model + node));
  return node - (1 << bits);
}

function reverseTree(model: u32, bits: u32): u32 {
  let value: u32 = 0;
  for (let i: u32 = 0, node: u32 = 1; i < bits; i++) {
    const next = inline.always(bit(model + node));
    node = 2 * node + next;
    value |= next << i;
  }
  return value;
}

/** A literal after a match is coded against the byte that the match would have gone on with, until they differ. */
function matchedLiteral(model: u32, matched: u32): u32 {
  let node: u32 = 1;
  for (let agrees: u32 = 0x100; node < 0x100; ) {
    matched <<= 1;
    const expected = matched & agrees;
    const next = inline.always(bit(model + agrees + expected + node));
    node = 2 * node + next;
    agrees &= expected ^ (next - 1);
  }
  return node;
}

function matchLength(model: u32, phase: u32): u32 {
  if (!bit(model)) return 2 + tree(model + 2 + 8 * phase, 3);
  if (!bit(model + 1)) return 10 + tree(model + 130 + 8 * phase, 3);
  return 18 + tree(model + 258, 8);
}

function matchDistance(length: u32): u32 {
  const slot = tree(DISTANCE_SLOT + 64 * min<u32>(length - 2, 3), 6);
  if (slot < 4) return slot;
  const bits = (slot >> 1) - 1;
  let distance = 2 | (slot & 1);
  if (slot < 14) return (distance << bits) + reverseTree(DISTANCE_LOW_BITS + (distance << bits) - slot, bits);
  for (let i: u32 = 4; i < bits; i++) {
    inline.always(normalise());
    range >>= 1;
    const isOne = u32(code >= range);
    code -= range & (0 - isOne);
    distance = 2 * distance + isOne;
  }
  return (distance << 4) + reverseTree(DISTANCE_ALIGN, 4);
}

/** Returns the match's length, and leaves its distance in `distance0`. */
function match(phase: u32): u32 {
  const wasLiteral = state < AFTER_MATCH;
  let distance = distance0;
  let length: u32 = 0;
  if (!bit(IS_REPEAT + state)) {
    length = matchLength(MATCH_LENGTH, phase);
    distance3 = distance2;
    distance2 = distance1;
    distance1 = distance0;
    distance0 = matchDistance(length);
    state = wasLiteral ? 7 : 10;
    return length;
  }
  if (bit(IS_NOT_FIRST + state)) {
    distance = distance1;
    if (bit(IS_NOT_SECOND + state)) {
      distance = distance2;
      if (bit(IS_NOT_THIRD + state)) {
        distance = distance3;
        distance3 = distance2;
      }
      distance2 = distance1;
    }
    distance1 = distance0;
    distance0 = distance;
  } else if (!bit(IS_LONG_REPEAT + 16 * state + phase)) {
    state = wasLiteral ? 9 : 11;
    return 1;
  }
  state = wasLiteral ? 8 : 11;
  return matchLength(REPEAT_LENGTH, phase);
}

/**
 * Decodes a chunk to `out`. What came before lies from `history` up to there. The low four bits of an
 * address must be those of its position in the stream.
 */
export function decodeChunk(packed: usize, packedEnd: usize, history: usize, out: usize, end: usize): i32 {
  if (load<u8>(packed) !== 0) return MALFORMED;
  range = u32.MAX_VALUE;
  code = bswap(load<u32>(packed, 1));
  input = packed + 5;
  while (out < end && input <= packedEnd) {
    const phase = u32(out) & positionMask;
    if (!inline.always(bit(IS_MATCH + 16 * state + phase))) {
      const before: u32 = out > history ? load<u8>(out - 1) : 0;
      const context = ((u32(out) & literalMask) << contextBits) + (before >> (8 - contextBits));
      const model = LITERAL + LITERAL_MODEL * context;
      const byte =
        state < AFTER_MATCH ? tree(model, 8) : matchedLiteral(model, load<u8>(out - distance0 - 1));
      store<u8>(out++, u8(byte));
      state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      continue;
    }
    const stop = out + match(phase);
    if (distance0 >= out - history) return TOO_FAR;
    if (stop > end) return MALFORMED;
    const back = distance0 + 1;
    if (back >= 16) for (; out < stop; out += 16) v128.store(out, v128.load(out - back));
    else if (back === 1)
      for (const run = v128.load8_splat(out - 1); out < stop; out += 16) v128.store(out, run);
    else for (; out < stop; out++) store<u8>(out, load<u8>(out - back));
    out = stop;
  }
  normalise();
  return input === packedEnd && code === 0 && out === end ? OK : MALFORMED;
}
