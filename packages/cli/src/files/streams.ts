import { checkLimit } from '@sunhit/bindings/internal';

export type Bytes = AsyncIterable<Uint8Array>;

/** A view of a stream that a reader may abandon without closing it for the next. */
export function shared(stream: Bytes): Bytes {
  // A generator also queues the reads, should an abandoned one still be pending.
  const iterator = (async function* () {
    yield* stream;
  })();
  return { [Symbol.asyncIterator]: () => ({ next: () => iterator.next() }) };
}

export async function drain(stream: Bytes): Promise<void> {
  for await (const _ of stream);
}

/** At least the first `count` bytes of a stream, if it has as many, and the stream from its start again. */
export async function peek(stream: Bytes, count: number): Promise<{ head: Uint8Array; whole: Bytes }> {
  const rest = shared(stream);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of rest) {
    pieces.push(piece);
    size += piece.length;
    if (size >= count) break;
  }
  async function* whole(): Bytes {
    yield* pieces;
    yield* rest;
  }
  return { head: Buffer.concat(pieces, Math.min(size, count)), whole: whole() };
}

/** A whole file in memory. One whose size is known to be over the limit is not read at all. */
export async function collect(stream: Bytes, statedSize: number | null): Promise<Buffer> {
  checkLimit('inflated size', statedSize ?? 0);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    checkLimit('inflated size', size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces, size);
}
