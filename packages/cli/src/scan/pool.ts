import { groupBy, messageOf } from '@sunhit/analysis';
import { Tinypool } from 'tinypool';
import type { Found } from '../files/found.js';
import { Failure } from '../terminal.js';
import type { Expandable, Outcome } from './outcome.js';
import {
  BEATS,
  FILE,
  MEMBER,
  MEMBERS_DONE,
  type Orders,
  placeKey,
  SLOTS,
  type Task,
  type TaskResult,
} from './task.js';

export interface PoolOptions {
  /** The path of a module that exports `run`. */
  worker: string;
  jobs: number;
  stallSeconds: number;
}

interface Watched {
  stall: AbortController;
  beats: number;
  /** Counted in checks rather than by the clock, so that a suspended process does not look stalled. */
  quietChecks: number;
}

const CHECKS_PER_STALL = 10;

/** Worker threads that scan batches of files, and outlive any one file. */
export class ScanPool {
  private readonly options: PoolOptions;
  private readonly pool: Tinypool;
  private readonly running = new Map<Int32Array, Watched>();
  private readonly watchdog: NodeJS.Timeout;
  private isClosed = false;

  constructor(options: PoolOptions) {
    this.options = options;
    this.pool = new Tinypool({
      filename: options.worker,
      name: 'run',
      minThreads: 1,
      maxThreads: options.jobs,
      idleTimeout: 10_000,
      // A small young generation keeps memory flat, and stays in the processor's cache.
      resourceLimits: { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 2048 },
    });
    // The task of a worker that dies is rejected, and that is where it is dealt with.
    this.pool.on('error', () => {});
    this.watchdog = setInterval(() => this.checkStalls(), (1000 * options.stallSeconds) / CHECKS_PER_STALL);
  }

  /** The files done so far in the archives that are open. */
  get membersDone(): number {
    return [...this.running.keys()].reduce((sum, state) => sum + state[MEMBERS_DONE], 0);
  }

  /** One result for each file, in their order. */
  async scan(files: Found[], orders: Orders): Promise<(Outcome | Expandable)[]> {
    const results = await this.runUntilDone(files, orders);
    const perTaskOf = (result: TaskResult[number]): number =>
      result.status === 'deferred' ? result.perTask : 0;
    const tasks: number[][] = [];
    for (const [perTask, indices] of groupBy([...results.keys()], (i) => perTaskOf(results[i]))) {
      while (perTask > 0 && indices.length > 0) tasks.push(indices.splice(0, perTask));
    }
    await Promise.all(
      tasks.map(async (indices) => {
        const late = await this.scan(
          indices.map((i) => files[i]),
          orders,
        );
        for (const [at, i] of indices.entries()) results[i] = late[at];
      }),
    );
    return results as (Outcome | Expandable)[];
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watchdog);
    await this.pool.destroy();
  }

  private checkStalls(): void {
    for (const [state, watched] of this.running) {
      const beats = Atomics.load(state, BEATS);
      watched.quietChecks = beats > 0 && beats === watched.beats ? watched.quietChecks + 1 : 0;
      watched.beats = beats;
      if (watched.quietChecks === CHECKS_PER_STALL) watched.stall.abort();
    }
  }

  private async runUntilDone(files: Found[], orders: Orders): Promise<TaskResult> {
    const { stallSeconds } = this.options;
    const blamed: Task['blamed'] = {};
    for (;;) {
      const state = new Int32Array(new SharedArrayBuffer(4 * SLOTS));
      const stall = new AbortController();
      this.running.set(state, { stall, beats: 0, quietChecks: 0 });
      try {
        return await this.pool.run({ ...orders, files, state, blamed } satisfies Task, {
          signal: stall.signal,
        });
      } catch (error) {
        const place = placeKey(state[FILE], state[MEMBER]);
        if (this.isClosed || state[FILE] === 0 || blamed[place])
          throw new Failure(`a worker failed: ${messageOf(error)}`);
        blamed[place] = stall.signal.aborted
          ? `it stalled its worker for ${stallSeconds} s`
          : `it crashed its worker: ${messageOf(error).split('\n')[0]}`;
      } finally {
        this.running.delete(state);
      }
    }
  }
}
