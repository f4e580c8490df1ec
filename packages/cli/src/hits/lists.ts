// Reads hit lists without printing or counting, so that any thread can do it.

import { type Hit, SunhitError } from '@sunhit/analysis';
import { hitListReader } from '@sunhit/bindings/internal';
import { type Leaf, unpack } from '../files/unpack.js';
import type { Tally } from '../scan/tally.js';
import { counted, warn } from '../terminal.js';

const SHOWN_BAD_ROWS = 3;
const PIECE_BYTES = 1 << 16;

/** A file or an archive that may hold hit lists. */
export interface ListFile {
  path: string;
  /** Named on the command line, so its user wants to hear if it is no list. */
  isNamed: boolean;
  /** The paths that a scan found to be text, if there was a scan. It has reported all other faults. */
  texts?: Set<string>;
}

/** What came of reading a file, as plain data. */
export interface ListsRead {
  lists: number;
  passedOver: number;
  /** In their order. A fault gives exit status 1. */
  messages: { path: string; text: string; isFault: boolean }[];
}

/** A row that cannot be read costs only itself. */
async function readList(
  { path, bytes }: Leaf,
  onHit: (hit: Hit) => void,
  { messages }: ListsRead,
): Promise<void> {
  let badRows = 0;
  const tell = (text: string): void => void messages.push({ path, text, isFault: false });
  const reader = hitListReader(
    path,
    onHit,
    ({ message }) => ++badRows <= SHOWN_BAD_ROWS && tell(message),
    tell,
  );
  for await (const piece of bytes) {
    for (let at = 0; at < piece.length; at += PIECE_BYTES) reader.push(piece.subarray(at, at + PIECE_BYTES));
  }
  reader.end();
  if (badRows === 0) return;
  const text = `${counted(badRows, 'row')} could not be read and ${badRows === 1 ? 'is' : 'are'} left out`;
  messages.push({ path, text, isFault: true });
}

/** Reads the hit lists in a file or archive. */
export async function readLists(file: ListFile, onHit: (hit: Hit) => void): Promise<ListsRead> {
  const read: ListsRead = { lists: 0, passedOver: 0, messages: [] };
  const isMine = (path: string): boolean => file.texts?.has(path) ?? true;
  await unpack(file.path, {
    async leaf(leaf) {
      if (!isMine(leaf.path)) return;
      if (leaf.kind !== 'text')
        throw new SunhitError('not-radar-data', 'only hit lists can be read from a pipe');
      await readList(leaf, onHit, read);
      read.lists++;
    },
    fault(path, error) {
      if (!isMine(path)) return;
      if (error.code === 'not-radar-data' && !(file.isNamed && path === file.path)) read.passedOver++;
      else read.messages.push({ path, text: error.message, isFault: true });
    },
  });
  return read;
}

/** Prints and counts, on the main thread. Returns the number of lists. */
export function tallyLists({ lists, passedOver, messages }: ListsRead, tally: Tally): number {
  tally.passedOver += passedOver;
  for (const { path, text, isFault } of messages) {
    if (isFault) tally.fault(path, text);
    else warn(`${path}: ${text}`);
  }
  return lists;
}
