// The inverse Burrows-Wheeler transform. Following its chain of rows is one cache miss after another, so the chain
// is cut at every 1,024th row, several segments are followed at once, and their texts are then put in order.

import { COUNTS } from './symbols';

export const MAX_BLOCK = 900_000;
const LANES = 8;
const SEGMENT_BITS = 10;
const SEGMENT_MASK: u32 = (1 << SEGMENT_BITS) - 1;
/** Four bytes for each row, and a text for each lane. */
export const UNSORT_BYTES = (4 + LANES) * MAX_BLOCK;

/** Four words each: the row that it is at, where it writes, and its segment. */
const LANE_STATES: usize = memory.data(16 * LANES, 16);
/** Four words each: where its text starts and ends, and the segment that follows it. */
const SEGMENTS: usize = memory.data(16 * ((MAX_BLOCK >> SEGMENT_BITS) + 1), 16);

/** A counting sort. Each row gets its first byte, and above that the row that continues it. */
function linkRows(column: usize, length: u32, rows: usize): void {
  let next = rows;
  for (let at = COUNTS; at < COUNTS + 4 * 256; at += 4) {
    const count = load<u32>(at);
    store<u32>(at, next);
    next += count << 2;
  }
  for (let i: u32 = 0; i < length; i++) {
    const byte = u32(load<u8>(column + i));
    const row = load<u32>(COUNTS + (byte << 2));
    store<u32>(COUNTS + (byte << 2), row + 4);
    store<u32>(row, (i << 8) | byte);
  }
}

function startSegment(lane: usize, segment: u32, phase: u32, text: usize): void {
  store<u32>(lane, (segment << SEGMENT_BITS) | phase);
  store<u32>(lane, text, 4);
  store<u32>(lane, segment, 8);
  store<u32>(SEGMENTS + 16 * segment, text);
}

/** Segments start at the rows whose low bits are `phase`. The links are a permutation, so each segment ends. */
function followSegments(rows: usize, length: u32, phase: u32, texts: usize): void {
  const segments = ((length - 1 - phase) >> SEGMENT_BITS) + 1;
  let started: u32 = 0;
  let lanesEnd = LANE_STATES;
  for (; started < min<u32>(segments, LANES); started++, lanesEnd += 16)
    startSegment(lanesEnd, started, phase, texts + started * MAX_BLOCK);
  while (lanesEnd > LANE_STATES) {
    for (let lane = LANE_STATES; lane < lanesEnd; lane += 16) {
      const link = load<u32>(rows + (load<u32>(lane) << 2));
      const text = load<u32>(lane, 4);
      const row = link >> 8;
      store<u8>(text, u8(link));
      store<u32>(lane, row);
      store<u32>(lane, text + 1, 4);
      if ((row & SEGMENT_MASK) !== phase) continue;
      const segment = SEGMENTS + 16 * load<u32>(lane, 8);
      store<u32>(segment, text + 1, 4);
      store<u32>(segment, row >> SEGMENT_BITS, 8);
      if (started < segments) {
        startSegment(lane, started++, phase, text + 1);
      } else {
        lanesEnd -= 16;
        v128.store(lane, v128.load(lanesEnd));
      }
    }
  }
}

/** Replaces the last column by the text, which is row `origin`. `work` has room for UNSORT_BYTES. */
export function unsort(column: usize, length: u32, origin: u32, work: usize): void {
  linkRows(column, length, work);
  followSegments(work, length, origin & SEGMENT_MASK, work + 4 * MAX_BLOCK);
  // A text that repeats itself goes round the same segments several times.
  let segment = SEGMENTS + 16 * (origin >> SEGMENT_BITS);
  for (let done: u32 = 0; done < length; segment = SEGMENTS + 16 * load<u32>(segment, 8)) {
    const start = load<u32>(segment);
    const bytes = min(load<u32>(segment, 4) - start, length - done);
    memory.copy(column + done, start, bytes);
    done += bytes;
  }
}
