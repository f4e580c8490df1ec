import { compareText, messageOf } from '@sunhit/analysis';
import { chosenJobs, droppedJobs } from './dropped.js';
import { EXAMPLE, type Job, type JobResult } from './messages.js';
import { runJobs } from './pool.js';
import { describeResults } from './results.js';

const PROGRESS_MS = 250;

function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

const [status, working, results, drop] = ['status', 'working', 'results', 'drop'].map((id) => byId(id));
const progress = byId<HTMLProgressElement>('progress');
let running = new AbortController();

function summarise(jobs: Job[], done: JobResult[], seconds: number): string {
  const hits = done.reduce((sum, result) => sum + result.hits.length, 0);
  const found = `${hits} ${hits === 1 ? 'hit' : 'hits'}`;
  if (jobs.some((job) => 'exampleDay' in job)) {
    const { azimuthBias, elevationBias, zdr } = EXAMPLE.truth;
    return `${found} in ${EXAMPLE.days} simulated days. The truth is ${azimuthBias}° in azimuth, ${elevationBias}° in elevation and ${zdr} dB of ZDR.`;
  }
  const slow = done.filter(({ neededLibrary }) => neededLibrary).length;
  return `${found} in ${jobs.length} ${jobs.length === 1 ? 'file' : 'files'}, in ${seconds.toFixed(2)} s${slow ? `; ${slow} read through h5wasm` : ''}.`;
}

async function scan(pending: Job[] | Promise<Job[]>): Promise<void> {
  running.abort();
  running = new AbortController();
  const { signal } = running;
  results.replaceChildren();
  progress.removeAttribute('value');
  working.hidden = false;
  status.textContent = 'Starting…';
  try {
    const jobs = (await pending).sort((a, b) =>
      'name' in a && 'name' in b ? compareText(a.name, b.name) : 0,
    );
    const startMs = performance.now();
    let shownMs = 0;
    const done = await runJobs(jobs, signal, ({ done: count, total }) => {
      // Drawing after every file would take more time than scanning it.
      if (performance.now() - shownMs < PROGRESS_MS) return;
      shownMs = performance.now();
      progress.value = count / total;
      status.textContent = `Scanned ${count} of ${total}…`;
    });
    if (signal.aborted) return;
    const summary = summarise(jobs, done, (performance.now() - startMs) / 1000);
    const sections = await describeResults(done, signal);
    if (signal.aborted) return;
    results.replaceChildren(...sections);
    status.textContent = summary;
  } catch (error) {
    if (!signal.aborted) status.textContent = `That did not work: ${messageOf(error)}`;
  }
  if (!signal.aborted) working.hidden = true;
}

byId('example').onclick = () =>
  scan(Array.from({ length: EXAMPLE.days }, (_, exampleDay) => ({ exampleDay })));
byId('cancel').onclick = () => {
  running.abort();
  working.hidden = true;
  status.textContent = 'Cancelled.';
};
for (const input of [byId<HTMLInputElement>('files'), byId<HTMLInputElement>('folder')]) {
  input.onchange = () => {
    scan(chosenJobs(input.files ?? []));
    // Or choosing the same files again would do nothing.
    input.value = '';
  };
}
document.ondragover = (event) => {
  event.preventDefault();
  drop.classList.add('over');
};
document.ondragleave = () => drop.classList.remove('over');
document.ondrop = (event) => {
  event.preventDefault();
  drop.classList.remove('over');
  if (event.dataTransfer) scan(droppedJobs(event.dataTransfer));
};
