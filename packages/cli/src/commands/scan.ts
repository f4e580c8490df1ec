import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import type { Hit } from '@sunhit/analysis';
import { isUrl } from '@sunhit/bindings/internal';
import type { Shard } from '../arguments.js';
import { loadConfig } from '../config/config.js';
import type { Found } from '../files/found.js';
import { walk } from '../files/walk.js';
import { openSink, type SinkOptions } from '../hits/sink.js';
import { Holdback, hitsOf } from '../scan/holdback.js';
import { showProgress } from '../scan/progress.js';
import { undone, undoneInArchives } from '../scan/resume.js';
import { type Consumer, Scanner } from '../scan/scanner.js';
import { SiblingFinder } from '../scan/siblings.js';
import { Tally } from '../scan/tally.js';
import { EXIT, Failure, note } from '../terminal.js';

interface Options extends SinkOptions {
  db?: string;
  jobs?: number;
  shard?: Shard;
  config?: string;
  rescan?: boolean;
  timesFromNames?: boolean;
}

function checkCall(paths: string[], { watch, db, rescan }: Options): void {
  if (watch && paths.includes('-'))
    throw new Failure('--watch follows folders, not a list on standard input.');
  const missing = paths.filter((path) => path !== '-' && !isUrl(path) && !existsSync(path));
  if (missing.length === paths.length || (watch && missing.length > 0))
    throw new Failure(`${missing.join(', ')}: no such file or directory`);
  if (rescan && !db)
    throw new Failure('--rescan needs --db: without a database, every file is scanned anyway.');
}

/** The first Ctrl-C or termination ends the scan cleanly; a second one ends it at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const)
    process.once(name, () => controller.abort(128 + constants.signals[name]));
  return controller.signal;
}

async function* until(signal: AbortSignal, batches: AsyncIterable<Found[]>): AsyncGenerator<Found[]> {
  for await (const batch of batches) {
    if (signal.aborted) return;
    yield batch;
  }
}

function interrupted({ db, out }: Options): string {
  const list = out === undefined ? '' : ` ${out} was not written.`;
  if (db) return `Interrupted.${list} Run the same command again to go on from here.`;
  return `Interrupted${list ? `.${list}` : ': the output is incomplete.'} With --db FILE, a scan can be resumed.`;
}

export async function run(paths: string[], options: Options): Promise<number> {
  checkCall(paths, options);
  if (paths.includes('-') && (await (await import('../hits/standard-input.js')).holdsContent())) {
    const cure = 'Name the file instead. A hit list goes to sunhit fit';
    throw new Failure(
      `- reads paths from standard input, one on each line, but it holds a file's content. ${cure}.`,
    );
  }
  const config = await loadConfig(options.config);
  const sink = !options.db || options.format || options.out ? openSink(options, paths) : null;
  const signal = interruption();
  const log = options.db
    ? new (await import('../db/write.js')).ScanLog(options.db, config, options.shard)
    : null;
  const requests = new AbortController();
  const siblings = new SiblingFinder(paths, requests.signal);
  const watcher = options.watch ? new (await import('../scan/watch.js')).Watcher(siblings) : null;
  const holdback = watcher && new Holdback();
  const walkOptions = {
    shard: options.shard,
    except: [options.db, options.out, options.config],
    signal: requests.signal,
  };
  const night = options.timesFromNames
    ? new (await import('../times-from-names/night-filter.js')).NightFilter(config.detection.searchWindow)
    : null;
  const tally = new Tally();
  let scanner: Scanner | undefined;
  const status = { hits: () => tally.hits, scanned: () => tally.scanned + (scanner?.membersDone ?? 0) };
  const progress = await showProgress(watcher ? ['-'] : paths, walkOptions, status);
  const resumption = log && {
    log,
    isRescan: options.rescan ?? false,
    siblings,
    watcher,
    tally,
    progress,
    signal: requests.signal,
  };
  const beginArchive = resumption ? undoneInArchives(resumption) : undefined;
  scanner = new Scanner(config, { jobs: options.jobs, siblings, beginArchive });

  // A resumed scan finds only the rest of the hits, and must not replace a whole list with those.
  const listsDatabase = log !== null && options.out !== undefined;
  async function writeStoredHits(): Promise<void> {
    if (listsDatabase) for (const page of log.pages()) await sink?.write(page);
  }

  let isListedWhole = true;
  const consume: Consumer = async (all, batch) => {
    isListedWhole &&= !batch.some(({ isCutOff }) => isCutOff);
    if (night) for (const [i, outcome] of all.entries()) night.learn(batch[i], outcome);
    const isAccepted = all.map((outcome) => watcher?.accepts(outcome) ?? true);
    const [outcomes, files] = [all.filter((_, i) => isAccepted[i]), batch.filter((_, i) => isAccepted[i])];
    const hits: Hit[] = [];
    for (const [i, outcome] of outcomes.entries()) {
      tally.add(outcome, files[i].isNamed);
      for (const hit of holdback ? holdback.take(outcome) : hitsOf(outcome)) hits.push(hit);
    }
    log?.record(outcomes, files);
    progress.advance(batch.reduce((sum, { weight = 1 }) => sum + weight, 0));
    if (watcher || !listsDatabase) await sink?.write(hits);
  };

  try {
    if (watcher) note(`Watching ${paths.join(', ')}. Ctrl-C stops.`);
    if (watcher) await writeStoredHits();
    do {
      const found = until(signal, watcher?.settled(paths, walkOptions) ?? walk(paths, walkOptions));
      const left = resumption ? undone(found, resumption) : found;
      await scanner.run(night?.filter(left, progress) ?? left, consume, signal);
      while (night?.isRevised && !signal.aborted)
        await scanner.run(night.takeBack(progress), consume, signal);
      tally.skipped = night?.skipped ?? 0;
      if (holdback) await sink?.write(holdback.release(false));
      // A watched list is put in its place after the first pass, and grows there.
      if (watcher && options.out && !signal.aborted) await sink?.end();
      await watcher?.rest(signal);
    } while (watcher && !signal.aborted);
    if (holdback) await sink?.write(holdback.release(true));
    if (!signal.aborted) log?.markShard(isListedWhole);
    if (!watcher && !signal.aborted) await writeStoredHits();
    log?.addSitesTo(tally.sites);
  } finally {
    progress.stop();
    requests.abort();
    log?.close();
    await scanner.close();
    if (paths.includes('-')) process.stdin.destroy();
  }

  // A shard of a small archive may rightly be empty, and so may a watched folder.
  const isUsable =
    tally.scanned + tally.alreadyDone > 0 || watcher || (options.shard && tally.unreadable === 0);
  const isInterrupted = signal.aborted && !watcher;
  if (isUsable && !(isInterrupted && options.out)) await sink?.end();
  note(tally.summary());
  if (isInterrupted) {
    note(interrupted(options));
    return signal.reason;
  }
  if (tally.hits === 0) tally.explanation().forEach(note);
  tally.details().forEach(note);
  night?.explanation().forEach(note);
  if (!isUsable && tally.unreadable === 0)
    throw new Failure(`found no polar radar data in ${paths.join(', ')}`);
  return isUsable ? tally.exitStatus : EXIT.unusable;
}
