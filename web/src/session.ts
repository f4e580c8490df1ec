// One analysis, in a worker of its own. It keeps the hits, so the page stays responsive however many there are.

import { compareText, groupBy, messageOf } from '@sunhit/analysis';
import { type Config, siblingKey } from '@sunhit/bindings';
import { type Dropped, EXAMPLE, type Job, type Reply, type Request } from './messages.js';
import type { Analysed } from './outcome.js';
import { runJobs } from './pool.js';

/** Drawing the progress after every file would take more time than scanning it. */
const PROGRESS_MS = 250;

let analysed: Analysed;
let shownMs = 0;

function reply(message: Reply): void {
  self.postMessage(message);
}

function showProgress(status: string, share: number): void {
  if (performance.now() - shownMs < PROGRESS_MS) return;
  shownMs = performance.now();
  reply({ status, share });
}

/** A configuration is told by its name, since the scan needs it before it has read any file. */
async function jobsOf(dropped: Dropped[]): Promise<{ jobs: Job[]; config: Config | undefined }> {
  const configs = dropped.filter(({ name }) => /\.toml$/i.test(name));
  if (configs.length > 1)
    throw new Error(`give one configuration, not ${configs.map(({ name }) => name).join(' and ')}.`);
  const config = configs[0] && (await (await import('./outcome.js')).readConfig(configs[0].file));
  const others = dropped.filter((each) => each !== configs[0]).sort((a, b) => compareText(a.name, b.name));
  // The files of one sweep's moments go to one worker, which joins them.
  const groups = groupBy(others, (each) => siblingKey(each.name) ?? each);
  return { jobs: Array.from(groups.values(), (files) => ({ files, config })), config };
}

async function analyse(dropped: Dropped[] | null): Promise<void> {
  const startMs = performance.now();
  const exampleJobs = Array.from({ length: EXAMPLE.days }, (_, exampleDay) => ({ exampleDay }));
  const { jobs, config } = dropped ? await jobsOf(dropped) : { jobs: exampleJobs, config: undefined };
  const total = dropped?.length ?? jobs.length;
  let done = 0;
  const results = await runJobs(jobs, (job) => {
    done += 'files' in job ? job.files.length : 1;
    showProgress(`Read ${done} of ${total}…`, done / total);
  });
  const reading = dropped && { files: total, seconds: (performance.now() - startMs) / 1000 };
  const { analyseResults } = await import('./outcome.js');
  analysed = await analyseResults(results, reading, {
    config,
    onProgress: (progress) => showProgress('Fitting the radars…', progress.done / progress.total),
  });
  reply({ outcome: analysed.outcome });
}

self.onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    if (data === 'example') await analyse(null);
    else if (typeof data === 'string') reply({ download: data, blob: await analysed.download(data) });
    else await analyse(data.files);
  } catch (error) {
    reply({ failure: messageOf(error) });
  }
};
