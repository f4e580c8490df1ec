import { SunhitError } from '@sunhit/analysis';
import { Pending } from './pending.js';
import { recycle } from './pieces.js';
import { type ByteSource, readBytes } from './source.js';
import type { Bytes } from './streams.js';

/** Of a longer file, the other pieces are left to the garbage collector. */
const MOST_SPENT = 32;

/** Pieces that follow one another, read where they lie. */
function piecesSource(pieces: readonly Uint8Array[]): ByteSource {
  const ends: number[] = [];
  for (const { length } of pieces) ends.push((ends.at(-1) ?? 0) + length);
  return {
    size: ends.at(-1) ?? 0,
    read(target, at, length, position) {
      let index = 0;
      // A binary search for the piece that holds the position.
      for (let high = ends.length - 1; index < high; ) {
        const middle = (index + high) >> 1;
        if (ends[middle] > position) high = middle;
        else index = middle + 1;
      }
      for (let done = 0; done < length; index++) {
        const from = position + done - (ends[index] - pieces[index].length);
        const part = pieces[index].subarray(from, from + length - done);
        target.set(part, at + done);
        done += part.length;
      }
    },
  };
}

/** Holds a stretch of a stream that moves forward, so that synchronous parsers can read it by position. */
export class StreamWindow {
  /** How many bytes have arrived. */
  end = 0;
  isEnded = false;
  /** Why the stream ended early. The bytes before it are as they came. */
  fault: SunhitError | undefined;
  private readonly iterator: AsyncIterator<Uint8Array>;
  private readonly pieces: Uint8Array[] = [];
  /** Pieces that were let go of, and may still be in use. */
  private readonly spent: Uint8Array[] = [];
  /** The position of the first piece. */
  private start = 0;
  private released = 0;
  private recycles = false;

  constructor(bytes: Bytes) {
    this.iterator = bytes[Symbol.asyncIterator]();
  }

  /** Reads on until the bytes before a position have arrived, or the stream has ended. */
  async fill(position: number): Promise<void> {
    try {
      while (this.end < position && !this.isEnded) {
        const { done, value } = await this.iterator.next();
        this.isEnded = done === true;
        if (done) return;
        this.pieces.push(value);
        this.end += value.length;
        this.release(this.released);
      }
    } catch (error) {
      this.isEnded = true;
      if (!(error instanceof SunhitError)) throw error;
      this.fault = error;
    }
  }

  /** Lets go of the bytes before a position, also of those that are yet to arrive. */
  release(position: number): void {
    this.released = position;
    while (this.pieces.length > 0 && this.start + this.pieces[0].length <= position) {
      const piece = this.pieces.shift() as Uint8Array;
      this.start += piece.length;
      if (this.recycles && this.spent.length < MOST_SPENT) this.spent.push(piece);
    }
  }

  /** `release`, for a caller who knows that nothing reads those bytes any more, so that they may be overwritten. */
  discard(position: number): void {
    this.recycles = true;
    this.release(position);
    for (const piece of this.spent.splice(0)) recycle(piece);
  }

  /** As much of a stretch as has arrived, without a copy. It stays valid until it is discarded. */
  source(position: number, size: number): ByteSource {
    return piecesSource(this.parts(position, size));
  }

  /**
   * The bytes at a position; fewer only at the stream's sound end.
   * @throws Pending, until they have arrived.
   */
  bytesAt(position: number, length: number): Uint8Array {
    if (position + length > this.end) {
      if (!this.isEnded) throw new Pending(() => this.fill(position + length));
      if (this.fault) throw this.fault;
    }
    const parts = this.parts(position, length);
    return parts.length === 1 ? parts[0] : readBytes(piecesSource(parts), 0, length);
  }

  /**
   * A stretch of any length, which the window follows.
   * @param recycles Each piece may be overwritten once the next is asked for.
   */
  async *stream(position: number, size = Number.POSITIVE_INFINITY, recycles = false): Bytes {
    for (let at = position; at < position + size; ) {
      if (recycles) this.discard(at);
      else this.release(at);
      await this.fill(at + 1);
      if (this.end <= at && this.fault) throw this.fault;
      if (this.end <= at) return;
      for (const part of this.parts(at, position + size - at)) {
        at += part.length;
        yield part;
      }
    }
  }

  /** Discards what it still holds. */
  async close(): Promise<void> {
    await this.iterator.return?.();
    this.discard(this.end);
  }

  private parts(position: number, size: number): Uint8Array[] {
    const parts: Uint8Array[] = [];
    for (let i = 0, at = this.start; i < this.pieces.length && at < position + size; i++) {
      const piece = this.pieces[i];
      if (at + piece.length > position)
        parts.push(piece.subarray(Math.max(0, position - at), Math.min(piece.length, position + size - at)));
      at += piece.length;
    }
    return parts;
  }
}
