import { emptyResult, type Job, type JobResult } from './messages.js';

const MAX_WORKERS = 8;
/** A job has stalled after a minute, and a second more for each megabyte. */
const STALL = { ms: 60_000, msPerByte: 1e-3, longestMs: 2 ** 31 - 1 };

function startWorker(): Worker {
  return new Worker(new URL('./scan-worker.ts', import.meta.url), { type: 'module' });
}

/** Null if the worker crashed or stalled. */
function ask(worker: Worker, job: Job): Promise<JobResult | null> {
  const bytes = 'files' in job ? job.files.reduce((sum, { file }) => sum + file.size, 0) : 0;
  return new Promise((resolve) => {
    const finish = (result: JobResult | null): void => {
      clearTimeout(timer);
      resolve(result);
    };
    const timer = setTimeout(finish, Math.min(STALL.ms + STALL.msPerByte * bytes, STALL.longestMs), null);
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = (event) => {
      // Or it would end the session too.
      event.preventDefault();
      finish(null);
    };
    worker.postMessage(job);
  });
}

/** Results in the order of the jobs. A job that crashes its worker costs no other. */
export async function runJobs(jobs: Job[], onDone: (job: Job) => void): Promise<JobResult[]> {
  const results: JobResult[] = [];
  let next = 0;
  async function work(): Promise<void> {
    let worker: Worker | undefined;
    while (next < jobs.length) {
      const index = next++;
      const job = jobs[index];
      worker ??= startWorker();
      const result = await ask(worker, job);
      if (!result) {
        worker.terminate();
        worker = undefined;
      }
      const names = 'files' in job ? job.files.map(({ name }) => name).join(', ') : 'The example';
      results[index] = result ?? {
        ...emptyResult(),
        problems: [`${names}: it crashed or stalled its worker`],
      };
      onDone(job);
    }
    worker?.terminate();
  }
  await Promise.all(Array.from({ length: Math.min(navigator.hardwareConcurrency, MAX_WORKERS) }, work));
  return results;
}
