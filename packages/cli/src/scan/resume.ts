import { setImmediate } from 'node:timers/promises';
import type { ScanLog } from '../db/write.js';
import type { Found } from '../files/found.js';
import type { Progress } from './progress.js';
import type { ScannerOptions } from './scanner.js';
import type { SiblingFinder } from './siblings.js';
import type { Tally } from './tally.js';
import type { Watcher } from './watch.js';

export interface Resumption {
  log: ScanLog;
  /** Also does again what an older reader scanned. */
  isRescan: boolean;
  siblings: SiblingFinder;
  watcher: Watcher | null;
  tally: Tally;
  progress: Progress;
  signal: AbortSignal;
}

/** Leaves out the files that the database has as they are. */
export async function* undone(
  batches: AsyncIterable<Found[]>,
  resumption: Resumption,
): AsyncGenerator<Found[]> {
  const { log, isRescan, siblings, watcher, tally, progress, signal } = resumption;
  for await (const batch of batches) {
    const unlisted = batch.filter(
      ({ path, url, stamp, fault }) => url && !stamp && !fault && log.wasRead(path),
    );
    if (unlisted.length > 0) await (await import('../remote/stamps.js')).addStamps(unlisted, signal);
    const states = batch.length > 0 ? log.done(batch) : [];
    const left: Found[] = [];
    for (const [i, found] of batch.entries()) {
      const done = states[i];
      const isOutdated =
        !done ||
        (isRescan && done.older > 0) ||
        (done.siblings !== null && (await siblings.hasNew(found, done.siblings)));
      if (isOutdated) left.push(found);
      else {
        tally.alreadyDone++;
        tally.byOlderReader += done.older;
        watcher?.noteSiblings(found.path, done.siblings ?? undefined);
      }
    }
    progress.advance(batch.length - left.length);
    // Skipping never waits for a worker, so it has to let signals and the progress bar through.
    if (left.length === 0) await setImmediate();
    yield left;
  }
}

/** The same for the files of an archive. */
export function undoneInArchives({ log, isRescan, tally }: Resumption): ScannerOptions['beginArchive'] {
  return (archive) => {
    const { pick, older } = log.beginArchive(archive, isRescan);
    tally.byOlderReader += older;
    return (members) => {
      const left = pick(members);
      tally.alreadyDone += members.length - left.length;
      return left;
    };
  };
}
