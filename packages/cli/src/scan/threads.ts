import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Config } from '../config/config.js';
import type { Found } from '../files/found.js';
import { TRAFFIC } from '../remote/traffic.js';
import { Opener } from './opener.js';
import type { Expandable, Outcome } from './outcome.js';
import { scanPlainFile } from './plain-file.js';
import type { ScanPool } from './pool.js';
import { contextOf, type Orders } from './task.js';

/** Up to this many files, the fast path is done before a worker would have started. */
const FEW_FILES = 64;

type Result = Outcome | Expandable;

/** Scans each batch of files where that is quickest: on this thread, or in a pool of workers that starts when needed. */
export class Threads {
  private readonly config: Config;
  private readonly jobs: number;
  private readonly endsAtLongText: boolean;
  private loading: Promise<ScanPool> | undefined;
  private pool: ScanPool | undefined;
  private files = 0;
  /** Most files of a long batch needed a worker, so trying them here first would only cost time. */
  private isSlowKind = false;

  constructor(config: Config, jobs: number, endsAtLongText: boolean) {
    this.config = config;
    this.jobs = jobs;
    this.endsAtLongText = endsAtLongText;
  }

  get membersDone(): number {
    return this.pool?.membersDone ?? 0;
  }

  /** One result for each file, in their order. */
  async scan(files: Found[]): Promise<Result[]> {
    if (files.length === 0) return [];
    this.files += files.length;
    const isLong = this.files > FEW_FILES;
    if (isLong) (await import('../tuning.js')).tuneEngine('scan');
    const { detection: settings, radars } = this.config;
    const orders = {
      settings,
      radars,
      isThorough: !isLong,
      endsAtLongText: this.endsAtLongText,
      traffic: TRAFFIC,
    };
    return isLong && (this.jobs > 1 || this.isSlowKind)
      ? this.inPool(files, orders)
      : this.here(files, orders);
  }

  async close(): Promise<void> {
    await (await this.loading)?.close();
  }

  /** The fast path's work is bounded. All else runs in a worker, where it can be stopped. */
  private async here(files: Found[], orders: Orders): Promise<Result[]> {
    // Lets signals, output and the progress bar through between batches.
    await setImmediate();
    const [opener, context] = [new Opener(), contextOf(orders)];
    let hasLarge = false;
    const results = files.map((found) => {
      try {
        const result = scanPlainFile(found, opener, context);
        hasLarge ||= result.status === 'slow' && result.isLarge;
        return result.status === 'slow' ? null : result;
      } catch {
        // The pool deals with a file that crashes the scan.
        return null;
      }
    });
    opener.close();
    const left = files.filter((_, i) => !results[i]);
    this.isSlowKind ||= left.length > Math.max(FEW_FILES, files.length / 2);
    // One packed tar is a long scan too, unless it may be one of hit lists.
    if (hasLarge && !this.endsAtLongText) (await import('../tuning.js')).tuneEngine('scan');
    const late = left.length > 0 ? await this.inPool(left, orders) : [];
    let next = 0;
    return results.map((result) => result ?? late[next++]);
  }

  private async inPool(files: Found[], orders: Orders): Promise<Result[]> {
    this.loading ??= import('./pool.js').then(({ ScanPool }) => {
      // The worker's bundle lies beside the command's.
      const worker = join(import.meta.dirname, 'worker.js');
      this.pool = new ScanPool({ worker, jobs: this.jobs, ...this.config.scan });
      return this.pool;
    });
    return (await this.loading).scan(files, orders);
  }
}
