// The pieces of streams, used again where that is safe. For a long packed tar, making and collecting
// new ones cost half as much as inflating them.

export const PIECE_BYTES = 1 << 18;
/** Enough for the pieces of an ordinary file in an archive. */
const MOST_FREE = 32;

const free: Uint8Array[] = [];
let lent = new WeakSet<Uint8Array>();

/** PIECE_BYTES long, and to be filled whole: it may hold older bytes. */
export function newPiece(): Uint8Array {
  const piece = free.pop() ?? new Uint8Array(PIECE_BYTES);
  lent.add(piece);
  return piece;
}

/** For a piece's receiver, when no view of it is in use any more. Any other array, or a part of a piece, is ignored. */
export function recycle(piece: Uint8Array): void {
  if (lent.delete(piece) && free.length < MOST_FREE) free.push(piece);
}

/** No piece that has been made so far is ever used again. Call it to hold on to a file of an archive. */
export function keepPieces(): void {
  lent = new WeakSet();
}
