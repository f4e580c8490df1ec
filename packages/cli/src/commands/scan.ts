import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Hit } from '@sunhit/analysis';
import type { Shard } from '../arguments.js';
import { loadConfig } from '../config/config.js';
import { type Found, walk } from '../files/walk.js';
import { openSink, type SinkOptions } from '../hits/sink.js';
import { withMembers } from '../scan/outcome.js';
import { showProgress } from '../scan/progress.js';
import { type Consumer, Scanner } from '../scan/scanner.js';
import { Tally } from '../scan/tally.js';
import { EXIT, Failure, note } from '../terminal.js';

interface Options extends SinkOptions {
  db?: string;
  jobs?: number;
  shard?: Shard;
  config?: string;
}

function checkCall(paths: string[], { watch, db, out }: Options): void {
  if (watch && paths.includes('-'))
    throw new Failure('--watch follows folders, not a list on standard input.');
  const missing = paths.filter((path) => path !== '-' && !existsSync(path));
  if (missing.length === paths.length || (watch && missing.length > 0))
    throw new Failure(`${missing.join(', ')}: no such file or directory`);
  if (db && out && resolve(db) === resolve(out)) throw new Failure('--out and --db must be different files.');
}

/** The first Ctrl-C or termination ends the scan cleanly; a second one ends it at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const)
    process.once(name, () => controller.abort(128 + constants.signals[name]));
  return controller.signal;
}

export async function run(paths: string[], options: Options): Promise<number> {
  checkCall(paths, options);
  const config = await loadConfig(options.config);
  const sink = !options.db || options.format || options.out ? openSink(options) : null;
  const signal = interruption();
  const log = options.db
    ? new (await import('../db/write.js')).ScanLog(options.db, config, options.shard)
    : null;
  const watcher = options.watch ? new (await import('../scan/watch.js')).Watcher() : null;
  const walkOptions = { shard: options.shard, except: [options.db, options.out, options.config] };
  const scanner = new Scanner(config, options.jobs);
  const tally = new Tally();
  const status = { hits: () => tally.hits, scanned: () => tally.scanned + scanner.membersDone };
  const progress = await showProgress(watcher ? ['-'] : paths, walkOptions, status);

  // A resumed scan finds only the rest of the hits, and must not replace a whole list with those.
  const listsDatabase = log !== null && options.out !== undefined;
  async function writeStoredHits(): Promise<void> {
    if (listsDatabase) for (const page of log.pages()) await sink?.write(page);
  }

  async function* undone(batches: AsyncIterable<Found[]>): AsyncGenerator<Found[]> {
    for await (const batch of batches) {
      if (signal.aborted) return;
      const left = log && batch.length > 0 ? log.undone(batch) : batch;
      tally.alreadyDone += batch.length - left.length;
      progress.advance(batch.length - left.length, true);
      // Skipping never waits for a worker, so it has to let signals and the progress bar through.
      if (left.length === 0) await setImmediate();
      yield left;
    }
  }

  const consume: Consumer = async (all, batch) => {
    const hits: Hit[] = [];
    const outcomes = all.filter((outcome, i) => {
      if (watcher && !watcher.accepts(outcome)) return false;
      tally.add(outcome, batch[i].isNamed);
      for (const part of withMembers(outcome)) hits.push(...part.hits);
      return true;
    });
    log?.record(outcomes);
    progress.advance(batch.length);
    if (watcher || !listsDatabase) await sink?.write(hits);
  };

  try {
    if (watcher) note(`Watching ${paths.join(', ')}. Ctrl-C stops.`);
    if (watcher) await writeStoredHits();
    do {
      await scanner.run(
        undone(watcher?.settled(paths, walkOptions) ?? walk(paths, walkOptions)),
        consume,
        signal,
      );
      await watcher?.rest(signal);
    } while (watcher && !signal.aborted);
    if (!signal.aborted) log?.markShard(true);
    if (!watcher && !signal.aborted) await writeStoredHits();
  } finally {
    progress.stop();
    log?.close();
    await scanner.close();
    if (paths.includes('-')) process.stdin.destroy();
  }

  // A shard of a small archive may rightly be empty, and so may a watched folder.
  const isUsable =
    tally.scanned + tally.alreadyDone > 0 || watcher || (options.shard && tally.unreadable === 0);
  if (isUsable && (watcher || !listsDatabase || !signal.aborted)) await sink?.end();
  note(tally.summary());
  if (signal.aborted && !watcher) {
    note(
      log
        ? 'Interrupted. Run the same command again to go on from here.'
        : 'Interrupted: the output is incomplete. With --db FILE, a scan can be resumed.',
    );
    return signal.reason;
  }
  if (tally.hits === 0) tally.explanation().forEach(note);
  if (!isUsable && tally.unreadable === 0)
    throw new Failure(`found no polar radar data in ${paths.join(', ')}`);
  return isUsable ? tally.exitStatus : EXIT.unusable;
}
