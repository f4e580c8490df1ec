import { outcomeOf } from './outcome.js';
import { scanPlainFile } from './plain-file.js';
import { pulseOf, type Task, type TaskResult } from './task.js';

/** A larger archive goes back to become a task of its own, so that a batch of them spreads over the workers. */
const LARGE_ARCHIVE_BYTES = 1 << 20;

async function scanTask(task: Task): Promise<TaskResult> {
  const pulse = pulseOf(task);
  const results: TaskResult = [];
  for (const path of task.paths) {
    const cause = pulse.enterFile(results.length);
    const result = cause ? outcomeOf(path, 'error', cause) : scanPlainFile(path, task.settings);
    const isMine =
      result.status === 'deferred' &&
      (task.paths.length === 1 || result.kind === 'hdf5' || result.size < LARGE_ARCHIVE_BYTES);
    results.push(
      isMine ? await (await import('./deferred-file.js')).scanDeferred(result, task.settings, pulse) : result,
    );
  }
  return results;
}

/** An unforeseen error may have left the WebAssembly modules in any state, so it ends the whole worker. */
export function run(task: Task): Promise<TaskResult> {
  return new Promise((resolve) => {
    scanTask(task).then(resolve, (error) =>
      setImmediate(() => {
        throw error;
      }),
    );
  });
}
