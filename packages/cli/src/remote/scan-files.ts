// A worker's remote files. Each mostly waits for the network, so many are scanned at once.

import { setTimeout } from 'node:timers/promises';
import { SunhitError } from '@sunhit/analysis';
import {
  countTrafficIn,
  identify,
  loadRemote,
  type RemoteSource,
  type ScanContext,
  whenReady,
} from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import type { Opened } from '../scan/opener.js';
import { type Deferred, type Outcome, outcomeOf } from '../scan/outcome.js';
import { scanSlowFile } from '../scan/slow-file.js';
import type { Heartbeat, Task } from '../scan/task.js';

const FILES_AT_ONCE = 48;
const MIB = 2 ** 20;
/** What the packed files and archives that are open at once may take, by the estimates below. */
const MEMORY_BYTES = 128 * MIB;
const USUAL_INFLATION = 8;
const ARCHIVE_MEMORY_BYTES = 24 * MIB;
/** Packed files and archives of this size are spread over the workers, so many in a task. */
const LARGE_BYTES = 32 * MIB;
const LARGE_PER_TASK = { codec: 1, tar: 4, zip: 4 };
const LONGEST_LEARNING_MS = 1000;
const BEAT_MS = 100;

type Remote = Awaited<ReturnType<typeof loadRemote>>;

class RemoteScan {
  private readonly remote: Remote;
  private readonly task: Task;
  private readonly context: ScanContext;
  private readonly memory: InstanceType<Remote['Gate']>;
  private fatal: Outcome | undefined;

  constructor(remote: Remote, task: Task, context: ScanContext) {
    this.remote = remote;
    this.task = task;
    this.context = context;
    this.memory = new remote.Gate(MEMORY_BYTES);
  }

  async scan(found: Found): Promise<Outcome | Deferred> {
    if (this.fatal) return this.fatal;
    let siblingFault: string | undefined;
    const using = <Result>(each: Found, use: (opened: Opened) => Promise<Result>): Promise<Result> =>
      this.remote
        .withUrl(each.url as string, (source) => {
          const work = (): Promise<Result> => use({ content: source, stamp: source });
          return each === found ? this.admit(source, work) : work();
        })
        .catch((error) => {
          if (!(error instanceof SunhitError)) throw error;
          if ('endsRun' in error)
            this.fatal ??= { ...outcomeOf(each.path, 'error', error.message), endsRun: true };
          // Hits that lack a sibling's moments must not count as done.
          if (each !== found && !('status' in error))
            siblingFault ??= `its sibling ${each.path}: ${error.message}`;
          throw error;
        });
    try {
      const outcome = await scanSlowFile(found, { using }, this.context);
      return this.fatal ?? (siblingFault ? { ...outcome, status: 'error', reason: siblingFault } : outcome);
    } catch (error) {
      if ((error as Deferred).status === 'deferred') return error as Deferred;
      throw error;
    }
  }

  /** @throws Deferred, for a file that is better done in a smaller task. */
  private async admit<Result>(source: RemoteSource, work: () => Promise<Result>): Promise<Result> {
    const { type } = await whenReady(() => identify(source));
    if (type !== 'codec' && type !== 'tar' && type !== 'zip') return work();
    const perTask = LARGE_PER_TASK[type];
    if (source.size >= LARGE_BYTES && this.task.files.length > perTask)
      throw { status: 'deferred', perTask } satisfies Deferred;
    const bytes = USUAL_INFLATION * source.size;
    return this.memory.pass(work, type === 'codec' ? bytes : Math.min(bytes, ARCHIVE_MEMORY_BYTES));
  }
}

/** @param indices Of the remote files in the task. */
export async function scanRemoteFiles(
  task: Task,
  indices: number[],
  context: ScanContext,
  heartbeat: Heartbeat,
): Promise<(Outcome | Deferred)[]> {
  const remote = await loadRemote();
  // An idle worker's event loop stands still, so it has yet to notice the connections that have closed meanwhile.
  await setTimeout();
  if (task.traffic) countTrafficIn(task.traffic);
  // If the worker dies, no one file can be blamed. The task then runs again, and takes its files one by one.
  const isSerial = Object.keys(task.blamed).length > 0;
  if (!isSerial) heartbeat.enterFile(task.files.length);
  const scanner = new RemoteScan(remote, task, { ...context, isSerial });
  const gate = new remote.Gate(isSerial ? 1 : FILES_AT_ONCE);
  async function scan(index: number): Promise<Outcome | Deferred> {
    const cause = isSerial && heartbeat.enterFile(index);
    return cause ? outcomeOf(task.files[index].path, 'error', cause) : scanner.scan(task.files[index]);
  }
  // The first file of a new series goes ahead, so that the others need fewer requests by what it teaches.
  const firsts = new Map<string | undefined, Promise<unknown>>();
  const patience = setTimeout(LONGEST_LEARNING_MS, undefined, { ref: false });
  async function start(index: number): Promise<Outcome | Deferred> {
    const series = remote.newSeriesOf(task.files[index].path);
    if (firsts.has(series)) await Promise.race([firsts.get(series), patience]);
    const outcome = gate.pass(() => scan(index));
    if (series && !firsts.has(series)) firsts.set(series, outcome);
    return outcome;
  }
  // Waiting for the network has its own limits, and is no stall. A parser that hangs stops this timer too.
  const timer = setInterval(heartbeat.beat, BEAT_MS);
  try {
    return await Promise.all(indices.map(start));
  } finally {
    clearInterval(timer);
  }
}
