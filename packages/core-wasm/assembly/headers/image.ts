// A file's metadata, each byte at its own offset, loaded block by block as it is needed.
// Bytes may be read only after `need` has passed them: the others are left over from earlier files.

import { reserve } from '../shared/memory';
import { CYCLE, FILE, OUTSIDE, UNSIGNED } from './faults';
import { fail, load as loadBlocks } from './host';
import { add, clearTable, placeTable, tableLength } from './table';

/** Where the image starts in the memory, past the module's own data. */
export const IMAGE: usize = 32768;
/** Stands for HDF5's "undefined" and any other address past 2 GiB. Two of them add up without overflow. */
export const NOWHERE: u32 = 0x7fff_ffff;

const BLOCK_BITS = 8;
const NEEDED = 2;
/** The headers of a volume lie in fewer places. */
const MOST_RUNS: u32 = 256;
/** Vectors are loaded past the end of a name. */
const SLACK = 64;

/** A byte for each block: 0, or 1 once the host has loaded it, or NEEDED. */
export let states: usize = 0;
/** The bytes in an address and in a length, as the superblock says. */
export let offsetSize: u32 = 8;
export let lengthSize: u32 = 8;
let size: u32 = 0;
/** Bytes that may still be visited. A cycle, or a tree whose branches rejoin, uses them up. */
let budget: i32 = 0;

/** Makes room for files of up to `capacity` bytes, a power of two. False if the memory cannot grow. */
export function layOut(capacity: u32, tableCells: u32): bool {
  states = IMAGE + capacity + SLACK;
  const table = states + (capacity >> BLOCK_BITS) + SLACK;
  placeTable(table, tableCells);
  return __heap_base <= IMAGE && reserve(u32(table) + 4 * tableCells) !== 0;
}

export function begin(fileSize: u32, visitedBytes: i32): void {
  size = fileSize;
  budget = visitedBytes;
  memory.fill(states, 0, (size >> BLOCK_BITS) + 1);
  clearTable();
}

export function setSizes(ofOffset: u32, ofLength: u32): void {
  offsetSize = ofOffset;
  lengthSize = ofLength;
}

export function checkRange(start: u32, length: u32, structure: i32): void {
  if (u64(start) + length > size) fail(OUTSIDE, structure);
}

/** `need`, for a range that is known to lie within the file. */
export function visit(start: u32, length: u32): void {
  budget -= length + 8;
  if (budget < 0) fail(CYCLE, FILE);
  const last = i32(start + length - 1) >> BLOCK_BITS;
  for (let block = i32(start >> BLOCK_BITS); block <= last; block++) {
    if (load<u8>(states + block) === 0) loadBlocks(block, last);
    store<u8>(states + block, NEEDED);
  }
}

/** The first block from `from` on that is needed, or that is not. At most `end`. */
function nextBlock(from: u32, end: u32, isNeeded: bool): u32 {
  for (let block = from; block < end; block += 16) {
    const needed = i8x16.bitmask(i8x16.eq(v128.load(states + block), i8x16.splat(i8(NEEDED))));
    const found = isNeeded ? needed : needed ^ 0xffff;
    if (found) return min(block + ctz(found), end);
  }
  return end;
}

/**
 * Replaces the table by the runs of needed blocks: the first of each, and the one after its last. A run goes on over
 * fewer than `gap` other blocks. Returns the table's length.
 */
export function listNeeded(gap: u32): u32 {
  const end = (size >> BLOCK_BITS) + 1;
  clearTable();
  for (let next = nextBlock(0, end, true); next < end && tableLength() < 3 * MOST_RUNS; ) {
    const first = next;
    let after: u32;
    do {
      after = nextBlock(next, end, false);
      next = nextBlock(after, end, true);
    } while (next < end && next - after < gap);
    add(first, after, 0);
  }
  return tableLength();
}

export function need(start: u32, length: u32, structure: i32): void {
  inline.always(checkRange(start, length, structure));
  inline.always(visit(start, length));
}

/** `need`, for a structure that starts with four letters. */
export function needSigned(start: u32, length: u32, letters: u32, structure: i32): void {
  inline.always(need(start, length, structure));
  if (u32At(start) !== letters) fail(UNSIGNED, structure);
}

export function u8At(at: u32): u32 {
  return load<u8>(at, IMAGE);
}

export function u16At(at: u32): u32 {
  return load<u16>(at, IMAGE);
}

export function u32At(at: u32): u32 {
  return load<u32>(at, IMAGE);
}

/** An address or a length of 4 or 8 bytes. */
export function uintAt(at: u32, bytes: u32): u32 {
  const value = bytes === 8 ? load<u64>(at, IMAGE) : u64(u32At(at));
  return u32(min<u64>(value, NOWHERE));
}
