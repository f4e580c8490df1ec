// Bytes that can be read only once and in order, as they come out of a codec or a pipe.

import { checkLimit } from '../limits.js';
import { whenReady } from './pending.js';
import { newPiece, PIECE_BYTES } from './pieces.js';
import { type ByteSource, readBytes } from './source.js';

/** Each piece belongs to its receiver: the sender never writes to it again, unless the receiver asked it to recycle. */
export type Bytes = AsyncIterable<Uint8Array>;

/** Each piece of a remote source is a request, which is worth more bytes. */
const REMOTE_PIECE_BYTES = 8 << 20;

function pieceAt(source: ByteSource, position: number, size: number): Uint8Array {
  if (size !== PIECE_BYTES || position + size > source.size) return readBytes(source, position, size);
  const piece = newPiece();
  source.read(piece, 0, size, position);
  return piece;
}

export async function* streamOf(source: ByteSource): Bytes {
  if (source.stream) return yield* source.stream();
  const size = source.isRemote ? REMOTE_PIECE_BYTES : PIECE_BYTES;
  for (let at = 0; at < source.size; at += size) yield await whenReady(() => pieceAt(source, at, size));
}

/** The one piece itself, if there is only one. */
export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** A whole stream in memory, within the limit on inflated size. */
export async function collect(stream: Bytes): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    checkLimit('inflated size', size);
    pieces.push(piece);
  }
  return joined(pieces);
}
