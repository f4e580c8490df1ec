import { scanFile } from '@sunhit/bindings';
import type { Job, JobResult } from './messages.js';

const NOTHING: JobResult = { hits: [], miss: null, problems: [], neededLibrary: false };

async function scan(job: Job): Promise<JobResult> {
  if ('exampleDay' in job)
    return { ...NOTHING, hits: (await import('./example.js')).scanExampleDay(job.exampleDay) };
  const { hits, miss, warnings, reader } = await scanFile(job.file, { name: job.name });
  return {
    hits,
    miss,
    problems: warnings.map((warning) => `${job.name}: ${warning}`),
    neededLibrary: reader === 'h5wasm',
  };
}

self.onmessage = async ({ data }: MessageEvent<Job>) => {
  self.postMessage(await scan(data).catch((error: Error) => ({ ...NOTHING, problems: [error.message] })));
};
