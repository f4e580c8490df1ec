import { SunhitError } from '@sunhit/analysis';
import type { ScanContext } from '@sunhit/bindings/internal';
import { Opener } from './opener.js';
import { outcomeOf } from './outcome.js';
import { scanPlainFile } from './plain-file.js';
import { scanSlowFile } from './slow-file.js';
import { contextOf, heartbeatOf, type Task, type TaskResult } from './task.js';

/** After so long, a task hands its other files back, so that slow files spread over the workers. */
const TASK_MS = 400;

async function scanTask(task: Task, opener: Opener): Promise<TaskResult> {
  const heartbeat = heartbeatOf(task);
  const context: ScanContext = {
    ...contextOf(task),
    alive: heartbeat.beat,
    async guard(scan) {
      const cause = heartbeat.enterMember();
      if (cause) throw new SunhitError('damaged-file', cause);
      return scan().finally(heartbeat.leaveMember);
    },
  };
  const endMs = Date.now() + TASK_MS;
  const results: TaskResult = [];
  const remote: number[] = [];
  let perTask = 0;
  for (const [index, found] of task.files.entries()) {
    if (found.url) {
      remote.push(results.push({ status: 'deferred', perTask }) - 1);
      continue;
    }
    if (index > 0 && Date.now() > endMs) perTask ||= index;
    if (perTask > 0) {
      results.push({ status: 'deferred', perTask });
      continue;
    }
    const cause = heartbeat.enterFile(index);
    const result = cause ? outcomeOf(found.path, 'error', cause) : scanPlainFile(found, opener, context);
    if (result.status !== 'slow') results.push(result);
    else if (result.isLarge && task.files.length > 1) results.push({ status: 'deferred', perTask: 1 });
    else results.push(await scanSlowFile(found, opener, context));
  }
  if (remote.length === 0) return results;
  const { scanRemoteFiles } = await import('../remote/scan-files.js');
  for (const [i, result] of (await scanRemoteFiles(task, remote, context, heartbeat)).entries())
    results[remote[i]] = result;
  return results;
}

/** An unforeseen error may have left the WebAssembly modules in any state, so it ends the whole worker. */
export function run(task: Task): Promise<TaskResult> {
  const opener = new Opener();
  return new Promise((resolve) => {
    scanTask(task, opener)
      .finally(() => opener.close())
      .then(resolve, (error) =>
        setImmediate(() => {
          throw error;
        }),
      );
  });
}
