// The filter pipeline (HDF5 format, section IV.A.2.l), and its two common filters.

import { InflateError, type Inflation } from '@sunhit/core-wasm';
import type { Messages } from './header.js';
import { findMessage } from './header.js';
import type { FileImage } from './image.js';
import { FILTERS } from './keys.js';
import { damaged, refused } from './types.js';

export const DEFLATE = 1;
export const SHUFFLE = 2;
export const FLETCHER32 = 3;
export const LZF = 32000;
/** Up to here the filters are the HDF5 library's own, and h5wasm has them: SZIP, N-bit and scale-offset too. */
const LAST_BUILT_IN = 6;
/** From here on a filter's entry holds its name, even in the pipeline's second version. */
const FIRST_NAMED = 256;
/** The commoner ones of The HDF Group's registered filters. */
const PLUG_INS: Record<number, string | undefined> = {
  305: 'LZO',
  307: 'bzip2',
  32001: 'Blosc',
  32004: 'LZ4',
  32008: 'bitshuffle',
  32013: 'ZFP',
  32015: 'Zstandard',
  32026: 'Blosc2',
};
/** Deflate cannot shrink data further: a match of 258 bytes takes at least 2 bits. */
const GREATEST_RATIO = 1032;

/** Refuses a filter that neither reader has. */
export function checkFilter(filter: number): void {
  if ((filter >= DEFLATE && filter <= LAST_BUILT_IN) || filter === LZF) return;
  throw refused(`the HDF5 filter ${filter}${PLUG_INS[filter] ? ` (${PLUG_INS[filter]})` : ''}`);
}

/** In the order in which they were applied. */
export function readFilters(image: FileImage, messages: Messages): number[] {
  const message = findMessage(image, messages, FILTERS);
  if (!message) return [];
  const { at, size } = message;
  const isFirstVersion = image.bytes[at] === 1;
  const filters: number[] = [];
  for (let next = at + (isFirstVersion ? 8 : 2); filters.length < image.bytes[at + 1]; ) {
    const isNamed = isFirstVersion || image.bytes[next + 1] >= FIRST_NAMED >> 8;
    const valuesAt = next + (isNamed ? 8 : 6);
    if (valuesAt > at + size) throw damaged('a filter pipeline is cut short');
    filters.push(image.u16(next));
    const values = image.u16(valuesAt - 2);
    next =
      valuesAt + (isNamed ? image.u16(next + 2) : 0) + 4 * (isFirstVersion ? values + (values & 1) : values);
  }
  return filters;
}

/** Undoes the shuffle for `length` bytes of elements, from the element `first` on. */
export function unshuffle(
  planes: Uint8Array,
  elementSize: number,
  first: number,
  target: Uint8Array,
  at: number,
  length: number,
): void {
  const planeSize = Math.floor(planes.length / elementSize);
  let byte = 0;
  // Four planes at a time make one store of four.
  const view = new DataView(target.buffer, target.byteOffset + at, length);
  for (; byte + 4 <= elementSize; byte += 4) {
    for (let from = byte * planeSize + first, to = byte; to < length; from++, to += elementSize) {
      const low = planes[from] | (planes[from + planeSize] << 8);
      const high = planes[from + 2 * planeSize] | (planes[from + 3 * planeSize] << 8);
      view.setInt32(to, low | (high << 16), true);
    }
  }
  for (; byte < elementSize; byte++) {
    for (let from = byte * planeSize + first, to = at + byte; to < at + length; to += elementSize)
      target[to] = planes[from++];
  }
}

/**
 * At least the wanted bytes of a chunk, as a view that the next one overwrites.
 * A stream whose size is suspect is inflated to its end, so that a false size is found however little is wanted.
 */
export function inflateChunk(inflation: Inflation, wanted = inflation.size): Uint8Array {
  const { streamBytes, size } = inflation;
  const isSuspect = streamBytes > size || streamBytes * GREATEST_RATIO < size;
  try {
    return inflation.upTo(isSuspect ? size : wanted);
  } catch (error) {
    throw error instanceof InflateError ? damaged(`a compressed chunk ${error.message}`) : error;
  }
}
