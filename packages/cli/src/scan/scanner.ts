import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { applyOverrides, canonicalName } from '@sunhit/analysis';
import type { Config } from '../config/config.js';
import type { Found } from '../files/walk.js';
import { type Outcome, outcomeOf, withMembers } from './outcome.js';
import { scanPlainFile } from './plain-file.js';
import type { ScanPool } from './pool.js';

/** Up to this many files, the direct reader is done before a worker would have started. */
const FEW_FILES = 64;
const BATCHES_PER_JOB = 4;

/** `outcomes[i]` is that of `batch[i]`. */
export type Consumer = (outcomes: Outcome[], batch: Found[]) => void | Promise<void>;

/** Scans batches of files in parallel, and hands their outcomes on in the order of the files. */
export class Scanner {
  private readonly config: Config;
  private readonly jobs: number;
  private loading: Promise<ScanPool> | undefined;
  private pool: ScanPool | undefined;
  private files = 0;

  constructor(config: Config, jobs = availableParallelism()) {
    this.config = config;
    this.jobs = jobs;
  }

  get membersDone(): number {
    return this.pool?.membersDone ?? 0;
  }

  /** Ends early if the signal aborts; what was consumed by then is complete up to some file. */
  async run(batches: AsyncIterable<Found[]>, consume: Consumer, signal?: AbortSignal): Promise<void> {
    let isStopped = false;
    const pending: Promise<void>[] = [];
    const { promise: stopped, stop, fail } = stopper(signal);
    const feed = async (): Promise<void> => {
      for await (const batch of batches) {
        if (isStopped) return;
        if (batch.length === 0) continue;
        const consumed = Promise.all([this.scan(batch), pending.at(-1)]).then(([outcomes]) =>
          isStopped ? undefined : consume(outcomes, batch),
        );
        consumed.catch(fail);
        if (pending.push(consumed) > BATCHES_PER_JOB * this.jobs) await pending.shift();
      }
      await pending.at(-1);
    };
    feed().then(stop, fail);
    await stopped.finally(() => {
      isStopped = true;
    });
  }

  async close(): Promise<void> {
    await (await this.loading)?.close();
  }

  private async scan(batch: Found[]): Promise<Outcome[]> {
    const paths = batch.filter(({ fault }) => !fault).map(({ path }) => path);
    this.files += paths.length;
    const isLong = this.files > FEW_FILES;
    if (isLong) (await import('../tuning.js')).tuneEngine('scan');
    const scanned = await (this.jobs > 1 && isLong ? this.inPool(paths) : this.here(paths));
    const { radars } = this.config;
    for (const outcome of radars.length > 0 ? scanned.flatMap(withMembers) : []) {
      outcome.radar &&= canonicalName(outcome.radar, radars);
      outcome.hits = outcome.hits.map((hit) => applyOverrides(hit, radars));
    }
    let next = 0;
    return batch.map(({ path, fault }) => (fault ? outcomeOf(path, 'error', fault) : scanned[next++]));
  }

  /** The direct reader's work is bounded. All else runs in a worker, where it can be stopped. */
  private async here(paths: string[]): Promise<Outcome[]> {
    // Lets signals, output and the progress bar through between batches.
    await setImmediate();
    const outcomes = paths.map((path) => {
      try {
        const result = scanPlainFile(path, this.config.detection);
        return result.status === 'deferred' ? null : result;
      } catch {
        // The pool deals with a file that crashes the scan.
        return null;
      }
    });
    const left = paths.filter((_, i) => !outcomes[i]);
    const late = left.length > 0 ? await this.inPool(left) : [];
    let next = 0;
    return outcomes.map((outcome) => outcome ?? late[next++]);
  }

  private async inPool(paths: string[]): Promise<Outcome[]> {
    this.loading ??= import('./pool.js').then(({ ScanPool }) => {
      // The worker's bundle lies beside the command's.
      const worker = join(import.meta.dirname, 'worker.js');
      this.pool = new ScanPool({
        worker,
        jobs: this.jobs,
        settings: this.config.detection,
        ...this.config.scan,
      });
      return this.pool;
    });
    return (await this.loading).scan(paths);
  }
}

/** A promise that settles by hand, or when the signal aborts. */
function stopper(signal?: AbortSignal): { promise: Promise<void>; stop(): void; fail(error: unknown): void } {
  let stop = (): void => {};
  let fail = (_error: unknown): void => {};
  const promise = new Promise<void>((resolve, reject) => {
    [stop, fail] = [() => resolve(), reject];
  });
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  return { promise: promise.finally(() => signal?.removeEventListener('abort', stop)), stop, fail };
}
