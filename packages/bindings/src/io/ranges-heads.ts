// The files of one radar are laid out alike, and most formats keep their metadata near the start. So the head that
// was read of the last files of a series is fetched of the next one in a single request, instead of piece by piece.

import type { ByteSource } from './source.js';

/** Of the first file of a series. */
const FIRST_HEAD_BYTES = 32 << 10;
const MOST_HEAD_BYTES = 2 << 20;
const BLOCK_BYTES = 4 << 10;
/** A request is worth this many blocks that are fetched in vain. */
const REQUEST_BLOCKS = 14;
/** The shortest head of this many files counts, since the files of a sunrise are read further than the others. */
const REMEMBERED_FILES = 32;
const REMEMBERED_SERIES = 4096;

const recentHeads = new Map<string, number[]>();

/** Names that differ only in their digits are taken for one series. */
function seriesOf(name: string): string {
  return name.replace(/\d/g, '0');
}

/** The series of a name, if no file of it has been read yet. */
export function newSeriesOf(name: string): string | undefined {
  const series = seriesOf(name);
  return recentHeads.has(series) ? undefined : series;
}

/** How much of its start will probably be read of the file with this name. */
export function likelyHeadBytes(name: string): number {
  return Math.min(...(recentHeads.get(seriesOf(name)) ?? [FIRST_HEAD_BYTES]));
}

/** The head, in blocks, whose saving of requests most outweighs its unread blocks. */
function bestHead(wasRead: Uint8Array): number {
  let [best, bestGain, gain] = [0, 0, 0];
  for (const [block, isRead] of wasRead.entries()) {
    if (!isRead) gain--;
    else if (!wasRead[block - 1]) gain += REQUEST_BLOCKS;
    if (isRead && gain >= bestGain) [best, bestGain] = [block + 1, gain];
  }
  return best;
}

function remember(name: string, headBytes: number): void {
  if (recentHeads.size >= REMEMBERED_SERIES) recentHeads.clear();
  const series = seriesOf(name);
  recentHeads.set(series, [...(recentHeads.get(series) ?? []), headBytes].slice(-REMEMBERED_FILES));
}

/**
 * Announces the likely head of a remote file or of a member of one, and learns from what is then read.
 * @returns A source to read instead. Closing it ends the learning, and leaves the given source open.
 */
export function withLearnedHead(source: ByteSource, name: string): ByteSource {
  const wasRead = new Uint8Array(MOST_HEAD_BYTES / BLOCK_BYTES);
  const mark = (start: number, end: number): void =>
    void wasRead.fill(1, Math.floor(start / BLOCK_BYTES), Math.ceil(end / BLOCK_BYTES));
  const { stream } = source;
  source.expect?.(0, Math.min(likelyHeadBytes(name), source.size));
  return {
    size: source.size,
    isRemote: source.isRemote,
    expect: (position, length) => source.expect?.(position, length),
    read(target, at, length, position) {
      source.read(target, at, length, position);
      mark(position, position + length);
    },
    stream:
      stream &&
      async function* () {
        let end = 0;
        for await (const piece of stream()) {
          end += piece.length;
          mark(0, end);
          yield piece;
        }
      },
    close() {
      const blocks = bestHead(wasRead);
      // Where a file was read whole, the next one will be too, whatever its size.
      if (blocks > 0)
        remember(name, blocks * BLOCK_BYTES < source.size ? blocks * BLOCK_BYTES : MOST_HEAD_BYTES);
    },
  };
}
