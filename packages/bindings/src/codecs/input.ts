// What the decoders share: reading their input, naming damage, and going from one stream to the next.

import { SunhitError } from '@sunhit/analysis';
import { recycle } from '../io/pieces.js';
import { type Bytes, joined } from '../io/streams.js';
import type { Decoder } from './codec.js';

const NOTHING = new Uint8Array();
/** Fewer bytes than this after a stream cannot hold data. A transfer may have added them, as a line end. */
const STRAY_BYTES = 16;

interface Manner {
  /** The decoder uses what `peek` and `take` give only until it calls one of them again. */
  recycles?: boolean;
}

/** A decoder's input, with a look ahead. An error of the input is kept back until the bytes before it are used. */
export class Input {
  private readonly pieces: AsyncIterator<Uint8Array>;
  private readonly codec: string;
  private readonly recycles: boolean;
  /** The piece that came last. */
  private piece: Uint8Array = NOTHING;
  private ahead: Uint8Array = NOTHING;
  private isDrained = false;
  private failure: { error: unknown } | undefined;

  constructor(bytes: Bytes, codec: string, { recycles = false }: Manner = {}) {
    this.recycles = recycles;
    this.pieces = bytes[Symbol.asyncIterator]();
    this.codec = codec;
  }

  /** The bytes ahead, without using them up: at least `count`, unless the input ends before. */
  async peek(count = 1): Promise<Uint8Array> {
    if (this.ahead.length >= count) return this.ahead;
    const pieces = this.ahead.length > 0 ? [this.ahead] : [];
    if (this.recycles && pieces.length === 0) recycle(this.piece);
    this.piece = NOTHING;
    try {
      for (let size = this.ahead.length; size < count && !this.isDrained; ) {
        const { done, value } = await this.pieces.next();
        if (done) this.isDrained = true;
        else if (value.length > 0) size += pieces[pieces.push(value) - 1].length;
      }
    } catch (error) {
      this.isDrained = true;
      this.failure = { error };
    }
    this.ahead = joined(pieces);
    if (pieces.length === 1) this.piece = this.ahead;
    return this.ahead;
  }

  /** Uses up bytes that `peek` has shown. */
  skip(count: number): void {
    this.ahead = this.ahead.subarray(count);
  }

  /** Puts bytes that were used up before those ahead. */
  putBack(bytes: Uint8Array): void {
    this.ahead = joined([bytes, this.ahead]);
  }

  /** Exactly so many bytes. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    if (bytes.length < count) throw this.cutOff();
    this.skip(count);
    return bytes.subarray(0, count);
  }

  async isAtEnd(): Promise<boolean> {
    if ((await this.peek()).length > 0) return false;
    if (this.failure) throw this.failure.error;
    return true;
  }

  /** What to throw where bytes are lacking. By its first words, readers know that what came before is sound. */
  cutOff(): unknown {
    if (this.failure) return this.failure.error;
    return new SunhitError('damaged-file', `cut off: the ${this.codec} data ends early`);
  }

  damaged(fault: string): SunhitError {
    return new SunhitError('damaged-file', `damaged ${this.codec} data: ${fault}`);
  }

  async close(): Promise<void> {
    await this.pieces.return?.();
    if (this.recycles) recycle(this.piece);
    this.piece = NOTHING;
  }
}

export function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => 256 * value + byte, 0);
}

/** A Decoder that closes its input, however it ends. */
export function decoderOf(codec: string, decode: (input: Input) => Bytes, manner?: Manner): Decoder {
  return async function* (bytes) {
    const input = new Input(bytes, codec, manner);
    try {
      yield* decode(input);
    } finally {
      await input.close();
    }
  };
}

/** Returns whether anything follows the zeros. */
async function skipZeros(input: Input): Promise<boolean> {
  while (!(await input.isAtEnd())) {
    const bytes = await input.peek();
    let zeros = 0;
    while (zeros < bytes.length && bytes[zeros] === 0) zeros++;
    input.skip(zeros);
    if (zeros < bytes.length) return true;
  }
  return false;
}

/**
 * Decodes streams that follow one another, as `cat` and parallel compressors write them. Tapes and
 * block devices pad them with zeros.
 * @param starts Whether a stream starts with these bytes, or could if there were more of them.
 */
export async function* everyStream(
  input: Input,
  starts: (head: Uint8Array) => boolean,
  decodeStream: () => Bytes,
): Bytes {
  if (!starts(await input.peek(STRAY_BYTES))) throw input.damaged('it has no header');
  yield* decodeStream();
  while (await skipZeros(input)) {
    const head = await input.peek(STRAY_BYTES);
    if (starts(head)) yield* decodeStream();
    else if (head.length < STRAY_BYTES) input.skip(head.length);
    else throw input.damaged('other data follows its end');
  }
}
