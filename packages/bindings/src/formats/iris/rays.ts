// The run-length code of rays. A word with its top bit set is followed by that many words of data,
// 1 ends the ray, and any other word stands for that many zeros.

import { damaged } from './fields.js';

const LITERAL = 0x8000;
const END_OF_RAY = 1;
/** Up to this many words, a loop copies faster than a call. */
const SHORT_RUN = 48;

/** The words that open every ray. */
export const RAY = {
  startAzimuth: 0,
  startElevation: 1,
  endAzimuth: 2,
  endElevation: 3,
  gates: 4,
  seconds: 5,
};
export const RAY_HEADER_WORDS = 6;

/**
 * Where each of `count` rays starts. Nothing is unpacked.
 * @throws SunhitError if the words end before the last ray.
 */
export function findRays(words: Uint16Array, first: number, count: number): Int32Array {
  const starts = new Int32Array(count);
  const { length } = words;
  let at = first;
  for (let ray = 0; ray < count; ray++) {
    starts[ray] = at;
    for (;;) {
      if (at >= length) throw damaged('the sweep ends before its last ray');
      const code = words[at++];
      if (code === END_OF_RAY) break;
      // Without a branch, which would be mispredicted every other time.
      at += (code & ~LITERAL) * (code >> 15);
    }
  }
  return starts;
}

/**
 * Unpacks a ray that `findRays` has found, as far as `out` reaches, and fills the rest of that with zeros.
 * @returns The words that the ray has; at least those of `out` if it has more.
 */
export function unpackRay(words: Uint16Array, start: number, out: Uint16Array): number {
  let filled = 0;
  for (let at = start; filled < out.length && words[at] !== END_OF_RAY; ) {
    const code = words[at++];
    const count = code & ~LITERAL;
    const taken = Math.min(count, out.length - filled);
    if (!(code & LITERAL)) out.fill(0, filled, filled + taken);
    else if (taken > SHORT_RUN) out.set(words.subarray(at, at + taken), filled);
    else for (let i = 0; i < taken; i++) out[filled + i] = words[at + i];
    if (code & LITERAL) at += count;
    filled += count;
  }
  if (filled < out.length) out.fill(0, filled);
  return filled;
}
