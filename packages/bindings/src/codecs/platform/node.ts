import { createInflateRaw, type InflateRaw, inflateRawSync } from 'node:zlib';
import { messageOf } from '@sunhit/analysis';
import type { Bytes } from '../../io/streams.js';
import type { Input } from '../input.js';

export { crc32 } from 'node:zlib';

/** Each piece is a trip to Node's thread pool, which inflates the next one while this one is read. */
const PIECE_BYTES = 1 << 20;
const PIECES_AHEAD = 3;
/** Streams within both sizes are inflated in one call, which spares them those trips. */
const SMALL_PACKED_BYTES = 1 << 19;
const SMALL_BYTES = 8 << 20;

/** Inputs whose last stream was small, as all are in a file from bgzip. */
const inSmallStreams = new WeakSet<Input>();

/** A Buffer's `slice` does not copy, as readers expect of theirs. */
function plain(buffer: Uint8Array): Uint8Array {
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

/** Null if the stream is long or damaged. */
function inflateAtOnce(input: Input, packed: Uint8Array, chunkSize: number): Uint8Array | null {
  try {
    const options = { info: true, chunkSize, maxOutputLength: SMALL_BYTES };
    const result = inflateRawSync(packed, options) as unknown as { buffer: Buffer; engine: InflateRaw };
    input.skip(result.engine.bytesWritten);
    return plain(result.buffer);
  } catch {
    return null;
  }
}

async function* inflateInPieces(input: Input): AsyncGenerator<Uint8Array, number> {
  // As objects, pieces that wait are not copied into one.
  const options = { chunkSize: PIECE_BYTES, readableObjectMode: true, readableHighWaterMark: PIECES_AHEAD };
  const zlib = createInflateRaw(options);
  let skipped = 0;
  const feed = async (): Promise<void> => {
    for (let piece = await input.peek(); piece.length > 0; piece = await input.peek()) {
      await new Promise((written) => zlib.write(piece, written));
      // zlib leaves bytes over only at the stream's end.
      if (zlib.destroyed || zlib.bytesWritten - skipped < piece.length) return;
      input.skip(piece.length);
      skipped += piece.length;
    }
    zlib.end();
  };
  void feed();
  try {
    for await (const piece of zlib) yield plain(piece);
  } catch (error) {
    for (let rest = zlib.read(); rest; rest = zlib.read()) yield plain(rest);
    const isCutOff = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
    throw isCutOff ? input.cutOff() : input.damaged(messageOf(error));
  }
  input.skip(zlib.bytesWritten - skipped);
  return zlib.bytesWritten;
}

/** Inflates one raw deflate stream, and leaves the input at its end. */
export async function* inflateRaw(input: Input): Bytes {
  const ahead = await input.peek(SMALL_PACKED_BYTES);
  const isOneOfMany = inSmallStreams.has(input);
  const chunkSize = isOneOfMany ? 1 << 14 : Math.max(1 << 16, 2 * ahead.length);
  const mayBeSmall = isOneOfMany || ahead.length < SMALL_PACKED_BYTES;
  const whole = mayBeSmall ? inflateAtOnce(input, ahead.subarray(0, SMALL_PACKED_BYTES), chunkSize) : null;
  if (whole?.length) yield whole;
  if (whole || (yield* inflateInPieces(input)) < SMALL_PACKED_BYTES) inSmallStreams.add(input);
  else inSmallStreams.delete(input);
}
