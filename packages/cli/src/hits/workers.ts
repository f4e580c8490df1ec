import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Tinypool } from 'tinypool';
import { analyseRadar, collectLists } from './tasks.js';

const TASKS = { analyseRadar, collectLists };

type Tasks = typeof TASKS;
type Input<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** Each worker holds one radar's hits as objects, so a large machine does not get one for each core unasked. */
const MOST_DEFAULT_JOBS = 16;
/** Tasks that are under way or done for each worker, while an earlier one is waited for. */
const TASKS_PER_JOB = 2;

/** Runs the tasks of an analysis: in this thread, until `start` says that they are worth worker threads. */
export class Workers {
  readonly jobs: number;
  private pool: Promise<Tinypool> | undefined;

  constructor(jobs = Math.min(availableParallelism(), MOST_DEFAULT_JOBS)) {
    this.jobs = jobs;
  }

  /** `count` is the number of tasks that are waiting. */
  start(count: number): void {
    if (this.jobs < 2 || count < 2) return;
    this.pool ??= import('tinypool').then(({ Tinypool }) => {
      // The worker's bundle lies beside the command's.
      const filename = join(import.meta.dirname, 'analysis-worker.js');
      const pool = new Tinypool({
        filename,
        minThreads: Math.min(this.jobs, count),
        maxThreads: this.jobs,
        idleTimeout: 10_000,
      });
      // The task of a worker that dies is rejected, and that ends the command.
      return pool.on('error', () => {});
    });
  }

  /** The results in the order of the inputs, which are taken only as they are needed. */
  async *map<Name extends keyof Tasks>(
    name: Name,
    inputs: Iterable<Input<Name>>,
  ): AsyncGenerator<Result<Name>> {
    const pending: Promise<Result<Name>>[] = [];
    for (const input of inputs) {
      const result = this.run(name, input);
      // It is thrown when its turn comes.
      result.catch(() => {});
      pending.push(result);
      if (pending.length >= (this.pool ? TASKS_PER_JOB * this.jobs : 1)) yield await pending.splice(0, 1)[0];
    }
    while (pending.length > 0) yield await pending.splice(0, 1)[0];
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await (await pool)?.destroy();
  }

  private async run<Name extends keyof Tasks>(name: Name, input: Input<Name>): Promise<Result<Name>> {
    if (this.pool) return (await this.pool).run(input, { name });
    // Lets signals and the progress bar through.
    await setImmediate();
    return (TASKS[name] as (input: Input<Name>) => Promise<Result<Name>>)(input);
  }
}
