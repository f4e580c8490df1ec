// Raw deflate streams (RFC 1951). In Node this is quicker than zlib. DecompressionStream does not tell where a
// stream ended, and browsers differ on the bytes after it.

import { RawInflater } from '@sunhit/core-wasm/deflate';
import { newPiece, PIECE_BYTES } from '../io/pieces.js';
import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, type Input } from './input.js';

export { crc32 } from '#crc';

/** The first portion of input. They double, so that each of many small streams copies little more than itself. */
const FIRST_PORTION_BYTES = 1024;
/** As many as codecs can lie in one another. */
const MOST_IDLE = 4;

const idle: RawInflater[] = [];

function copyOf(output: Uint8Array): Uint8Array {
  if (output.length < PIECE_BYTES) return output.slice();
  const piece = newPiece();
  piece.set(output.subarray(0, PIECE_BYTES));
  return piece;
}

async function* inflateWith(inflater: RawInflater, input: Input): Bytes {
  inflater.begin();
  let state: ReturnType<RawInflater['run']> = 'hungry';
  let fed = 0;
  for (let portion = FIRST_PORTION_BYTES; state === 'hungry'; portion = Math.min(2 * portion, PIECE_BYTES)) {
    input.skip(fed);
    fed = inflater.feed((await input.peek()).subarray(0, portion));
    for (state = inflater.run(fed === 0); state === 'full'; state = inflater.run(fed === 0)) {
      yield copyOf(inflater.output());
      inflater.nextPiece();
    }
    if (fed === 0) break;
  }
  if (inflater.output().length > 0) yield inflater.output().slice();
  if (state !== 'ended') throw state === 'hungry' ? input.cutOff() : input.damaged('it is malformed');
  const unused = inflater.unused();
  if (unused.length <= fed) input.skip(fed - unused.length);
  else input.putBack(unused.slice(0, unused.length - fed));
}

/** Inflates one stream, and leaves the input at its end. It keeps no view of the input. */
export async function* inflateRaw(input: Input): Bytes {
  const inflater = idle.pop() ?? new RawInflater(PIECE_BYTES);
  try {
    yield* inflateWith(inflater, input);
  } finally {
    if (idle.length < MOST_IDLE) idle.push(inflater);
  }
}

/** As in a zip. It has no checksum, and bytes after its end are ignored. */
export const decodeDeflate: Decoder = decoderOf('deflate', inflateRaw, { recycles: true });
