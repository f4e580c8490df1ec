import type { Progress } from '@sunhit/bindings';
import type { Job, JobResult } from './messages.js';

const MAX_WORKERS = 8;
const STALL_MS = 60_000;

function startWorker(): Worker {
  return new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
}

/** Null if the worker crashed or stalled, or the signal aborted. */
function ask(worker: Worker, job: Job, signal: AbortSignal): Promise<JobResult | null> {
  return new Promise((resolve) => {
    const finish = (result: JobResult | null): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', giveUp);
      resolve(result);
    };
    const giveUp = (): void => finish(null);
    const timer = setTimeout(giveUp, STALL_MS);
    signal.addEventListener('abort', giveUp);
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = giveUp;
    worker.postMessage(job);
  });
}

/** Results in the order of the jobs; incomplete if the signal aborts. */
export async function runJobs(
  jobs: Job[],
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<JobResult[]> {
  const results: JobResult[] = [];
  let [next, done] = [0, 0];
  async function work(): Promise<void> {
    let worker: Worker | undefined;
    while (next < jobs.length && !signal.aborted) {
      const index = next++;
      const job = jobs[index];
      worker ??= startWorker();
      const result = await ask(worker, job, signal);
      if (!result) {
        worker.terminate();
        worker = undefined;
      }
      const problem = `${'name' in job ? job.name : 'The example'}: it crashed or stalled its worker`;
      results[index] = result ?? { hits: [], miss: null, problems: [problem], neededLibrary: false };
      if (!signal.aborted) onProgress({ done: ++done, total: jobs.length });
    }
    worker?.terminate();
  }
  await Promise.all(Array.from({ length: Math.min(navigator.hardwareConcurrency, MAX_WORKERS) }, work));
  return results;
}
