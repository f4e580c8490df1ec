import { type Hit, SunhitError } from '@sunhit/analysis';
import { hitListReader } from '@sunhit/bindings/internal';
import { type Leaf, unpack } from '../files/unpack.js';
import type { Tally } from '../scan/tally.js';
import { counted, warn } from '../terminal.js';

const SHOWN_BAD_ROWS = 3;
const PIECE_BYTES = 1 << 16;

/** A row that cannot be read costs only itself, and gives exit status 1. */
async function readList({ path, bytes }: Leaf, onHit: (hit: Hit) => void, tally: Tally): Promise<void> {
  let badRows = 0;
  const reader = hitListReader(path, onHit, (error) => {
    if (++badRows <= SHOWN_BAD_ROWS) warn(`${path}: ${error.message}`);
  });
  for await (const piece of bytes) {
    for (let at = 0; at < piece.length; at += PIECE_BYTES) reader.push(piece.subarray(at, at + PIECE_BYTES));
  }
  reader.end();
  if (badRows > 0)
    tally.fault(
      path,
      `${counted(badRows, 'row')} could not be read and ${badRows === 1 ? 'is' : 'are'} left out`,
    );
}

/**
 * Reads the hit lists in a file or archive, and returns how many there were. `texts` are the paths that a
 * scan found to be text, if there was one; it has reported all other faults.
 */
export async function readLists(
  file: { path: string; isNamed: boolean; texts?: Set<string> },
  onHit: (hit: Hit) => void,
  tally: Tally,
): Promise<number> {
  let lists = 0;
  const isMine = (path: string): boolean => file.texts?.has(path) ?? true;
  await unpack(file.path, {
    async leaf(leaf) {
      if (!isMine(leaf.path)) return;
      if (leaf.kind !== 'text')
        throw new SunhitError('not-radar-data', 'only hit lists can be read from a pipe');
      await readList(leaf, onHit, tally);
      lists++;
    },
    fault(path, error) {
      if (!isMine(path)) return;
      if (error.code === 'not-radar-data' && !(file.isNamed && path === file.path)) tally.passedOver++;
      else tally.fault(path, error.message);
    },
  });
  return lists;
}
