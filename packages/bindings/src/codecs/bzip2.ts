import { type Bzip2Block, Bzip2Error, Bzip2Stream, MAX_PACKED_BLOCK } from '@sunhit/core-wasm/bzip2';
import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, everyStream, type Input } from './input.js';
import { startsBzip2 } from './signatures.js';

/** A block is first tried with so few bytes, lest a file of tiny blocks copy megabytes for each. */
const TINY_BLOCK = 1024;

function nextBlock(stream: Bzip2Stream, bytes: Uint8Array): Bzip2Block {
  try {
    return stream.next(bytes.subarray(0, TINY_BLOCK));
  } catch (error) {
    if (error instanceof Bzip2Error && error.isCutOff) return stream.next(bytes);
    throw error;
  }
}

async function* decodeStream(input: Input): Bytes {
  try {
    for (const stream = new Bzip2Stream(); !stream.isEnded; ) {
      const { used, pieces } = nextBlock(stream, await input.peek(MAX_PACKED_BLOCK));
      input.skip(used);
      yield* pieces;
    }
  } catch (error) {
    if (!(error instanceof Bzip2Error)) throw error;
    throw error.isCutOff ? input.cutOff() : input.damaged(`it ${error.message}`);
  }
}

export const decodeBzip2: Decoder = decoderOf('bzip2', (input) =>
  everyStream(input, startsBzip2, () => decodeStream(input)),
);
