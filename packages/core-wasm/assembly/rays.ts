// The range scan of one ray and its two-stage outlier filter (Huuskonen et al. 2016, section 2),
// four gates at a time. A missing gate is +Infinity throughout: it sorts last and is near nothing.
// Loads may run up to 32 bytes past a row; the loader leaves room, and those lanes are masked.

export { reserve } from './shared/memory';

// Gate types, in the order of GATE_ARRAYS in the loader.
const U8 = 0;
const I8 = 1;
const U16 = 2;
const I16 = 3;
const U32 = 4;
const I32 = 5;
const F32 = 6;

/** Three f64: count, mean and deviation of the kept gates. */
export const RESULT: usize = memory.data(24, 16);

function bytesPerGate(type: i32): i32 {
  return type <= I8 ? 1 : type <= I16 ? 2 : type <= F32 ? 4 : 8;
}

function loadFour(row: usize, gate: i32, type: i32): v128 {
  if (type === U8) {
    const wide = i16x8.extend_low_i8x16_u(v128.load32_zero(row + gate));
    return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(wide));
  }
  if (type === U16) return f32x4.convert_i32x4_s(v128.load16x4_u(row + (gate << 1)));
  if (type === I16) return f32x4.convert_i32x4_s(v128.load16x4_s(row + (gate << 1)));
  if (type === F32) return v128.load(row + (gate << 2));
  if (type === I8) return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(v128.load8x8_s(row + gate)));
  if (type === U32) return f32x4.convert_i32x4_u(v128.load(row + (gate << 2)));
  if (type === I32) return f32x4.convert_i32x4_s(v128.load(row + (gate << 2)));
  const low = f32x4.demote_f64x2_zero(v128.load(row + (gate << 3)));
  const high = f32x4.demote_f64x2_zero(v128.load(row + (gate << 3), 16));
  return i64x2.shuffle(low, high, 0, 2);
}

/** All ones in the lanes that hold a value; NaN and infinities fail the last comparison. */
function holdsValue(raw: v128, nodata: v128, undetect: v128): v128 {
  const coded = v128.and(f32x4.ne(raw, nodata), f32x4.ne(raw, undetect));
  return v128.and(coded, f32x4.lt(f32x4.abs(raw), f32x4.splat(Infinity)));
}

function sumOfLanes(lanes: v128): f64 {
  const low = f64(f32x4.extract_lane(lanes, 0)) + f32x4.extract_lane(lanes, 1);
  return low + f32x4.extract_lane(lanes, 2) + f32x4.extract_lane(lanes, 3);
}

function countOfLanes(lanes: v128): i32 {
  const low = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
  return low + i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
}

function leastLane(lanes: v128): f32 {
  const pairs = f32x4.pmin(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** A code in every byte, or `other` if no byte can hold it. */
function byteCode(code: f32, other: f32): v128 {
  return i8x16.splat(i8(code === f32(u8(code)) ? code : other));
}

/** One past the last gate that holds a value in any of `rays` rows. */
export function measuredGates(
  data: usize,
  type: i32,
  rays: i32,
  gates: i32,
  nodata: f32,
  undetect: f32,
): i32 {
  const nodatas = f32x4.splat(nodata);
  const undetects = f32x4.splat(undetect);
  const skipsBytes = type === U8 && (nodata === f32(u8(nodata)) || undetect === f32(u8(undetect)));
  const nodataBytes = byteCode(nodata, undetect);
  const undetectBytes = byteCode(undetect, nodata);
  let measured = 0;
  for (let ray = 0; ray < rays && measured < gates; ray++) {
    const row = data + ray * gates * bytesPerGate(type);
    let end = gates;
    // Most sweeps are bytes and mostly empty: those are passed sixteen at a time.
    while (skipsBytes && end >= measured + 16) {
      const bytes = v128.load(row + end - 16);
      if (!i8x16.all_true(v128.or(i8x16.eq(bytes, nodataBytes), i8x16.eq(bytes, undetectBytes)))) break;
      end -= 16;
    }
    let inRow = (1 << (((end - 1) & 3) + 1)) - 1;
    for (let gate = (end - 1) & ~3; gate + 4 > measured; gate -= 4) {
      const found =
        i32x4.bitmask(holdsValue(inline.always(loadFour(row, gate, type)), nodatas, undetects)) & inRow;
      inRow = 15;
      if (found) {
        measured = max(measured, gate + 32 - clz(found));
        break;
      }
    }
  }
  return measured;
}

/** Writes raw · gain + offset − correction for gates `from` to `to`, and pads it with missing gates. */
export function decode(
  row: usize,
  type: i32,
  from: i32,
  to: i32,
  gain: f32,
  offset: f32,
  nodata: f32,
  undetect: f32,
  correction: usize,
  out: usize,
): void {
  const gains = f32x4.splat(gain);
  const offsets = f32x4.splat(offset);
  const nodatas = f32x4.splat(nodata);
  const undetects = f32x4.splat(undetect);
  const missing = f32x4.splat(Infinity);
  for (let gate = from; gate < to; gate += 4) {
    const raw = inline.always(loadFour(row, gate, type));
    const value = f32x4.sub(f32x4.add(f32x4.mul(raw, gains), offsets), v128.load(correction + (gate << 2)));
    v128.store(out + (gate << 2), v128.bitselect(value, missing, holdsValue(raw, nodatas, undetects)));
  }
  v128.store(out + (to << 2), missing);
}

// What `split` found on either side of its pivot.
let greatestBelow: f32 = 0;
let leastAbove: f32 = 0;

/** Counts the values up to `pivot`. */
function split(start: usize, end: usize, pivot: f32): i32 {
  const pivots = f32x4.splat(pivot);
  const far = f32x4.splat(Infinity);
  let counts = i32x4.splat(0);
  let negatedBelow = far;
  let above = far;
  for (let at = start; at < end; at += 16) {
    const values = v128.load(at);
    const isBelow = f32x4.le(values, pivots);
    counts = i32x4.sub(counts, isBelow);
    // Lanes from the other side become NaN (all ones), which pmin never picks.
    negatedBelow = f32x4.pmin(negatedBelow, v128.or(f32x4.neg(values), v128.not(isBelow)));
    above = f32x4.pmin(above, v128.or(values, isBelow));
  }
  greatestBelow = -leastLane(negatedBelow);
  leastAbove = leastLane(above);
  return countOfLanes(counts);
}

function countUpTo(start: usize, end: usize, pivot: f32): i32 {
  const pivots = f32x4.splat(pivot);
  let counts = i32x4.splat(0);
  for (let at = start; at < end; at += 16) counts = i32x4.sub(counts, f32x4.le(v128.load(at), pivots));
  return countOfLanes(counts);
}

/**
 * The exact median of the gates that hold a value, or NaN if fewer than `needed` do.
 * It bisects on the value: a dozen counting passes without a branch beat any selection that moves data.
 */
export function median(values: usize, from: i32, to: i32, needed: i32): f32 {
  const start = values + (from << 2);
  const end = values + (to << 2);
  const count = split(start, end, f32.MAX_VALUE);
  if (count === 0 || count < needed) return NaN;
  let high = greatestBelow;
  split(start, end, -Infinity);
  let low = leastAbove;
  const rank = (count + 1) >> 1;
  // Cheap passes narrow the bounds, until one splits the values exactly at the middle.
  for (let pass = 0; pass < 10 && low < high; pass++) {
    const pivot = low * 0.5 + high * 0.5;
    const below = countUpTo(start, end, pivot);
    if (below >= rank) high = pivot;
    if (below <= rank) low = pivot;
  }
  // Passes that snap the bounds to actual values end the search among ties.
  while (low < high) {
    const middle = low * 0.5 + high * 0.5;
    if (split(start, end, middle < high ? middle : low) >= rank) high = greatestBelow;
    else low = leastAbove;
  }
  const upToMedian = split(start, end, high);
  return count & 1 || upToMedian > rank ? greatestBelow : (greatestBelow + leastAbove) * 0.5;
}

/** Count, mean and deviation of the gates within `window` of `centre`. */
export function keep(power: usize, from: i32, to: i32, centre: f32, window: f32): void {
  const centres = f32x4.splat(centre);
  const windows = f32x4.splat(window);
  let counts = i32x4.splat(0);
  let sums = counts;
  let squares = counts;
  for (let gate = from; gate < to; gate += 4) {
    // Sums of small offsets from the centre stay exact enough in f32.
    const offset = f32x4.sub(v128.load(power + (gate << 2)), centres);
    const kept = f32x4.le(f32x4.abs(offset), windows);
    const value = v128.and(offset, kept);
    counts = i32x4.sub(counts, kept);
    sums = f32x4.add(sums, value);
    squares = f32x4.add(squares, f32x4.mul(value, value));
  }
  const count = f64(countOfLanes(counts));
  const mean = sumOfLanes(sums) / count;
  store<f64>(RESULT, count);
  store<f64>(RESULT, mean + centre, 8);
  store<f64>(RESULT, sqrt(max(0, sumOfLanes(squares) / count - mean * mean)), 16);
}
