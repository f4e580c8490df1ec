import { chosenFiles, droppedFiles } from './dropped.js';
import type { Reply, Request } from './messages.js';

/** A browser reads a download's address some time after the click. */
const DOWNLOAD_MS = 60_000;

function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

const [status, working, results, drop] = ['status', 'working', 'results', 'drop'].map((id) => byId(id));
const progress = byId<HTMLProgressElement>('progress');
let session: Worker | undefined;

function save(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

function finish(text: string): void {
  working.hidden = true;
  status.textContent = text;
}

async function hear(worker: Worker, reply: Reply): Promise<void> {
  if ('download' in reply) save(reply.download, reply.blob);
  else if ('failure' in reply) finish(`That did not work: ${reply.failure}`);
  else if ('status' in reply) [status.textContent, progress.value] = [reply.status, reply.share];
  else {
    const { showOutcome } = await import('./results.js');
    if (worker !== session) return;
    showOutcome(reply.outcome, results, (name) => worker.postMessage(name));
    finish(reply.outcome.summary);
    status.scrollIntoView();
  }
}

/** Ending a session ends its scan workers too. */
function stop(): void {
  session?.terminate();
  session = undefined;
  window.onhashchange = null;
  results.replaceChildren();
}

async function start(request: Request | Promise<Request>): Promise<void> {
  stop();
  const worker = new Worker(new URL('./session.ts', import.meta.url), { type: 'module' });
  session = worker;
  const fail = ({ message }: { message?: string }): void => {
    if (worker === session)
      finish(`That did not work: ${message ?? 'a part of this page could not be loaded.'}`);
  };
  worker.onmessage = ({ data }) => hear(worker, data).catch(fail);
  worker.onerror = fail;
  progress.removeAttribute('value');
  working.hidden = false;
  status.textContent = 'Starting…';
  await Promise.resolve(request).then((ready) => worker.postMessage(ready), fail);
}

byId('example').onclick = () => start('example');
byId('cancel').onclick = () => {
  stop();
  finish('Cancelled.');
};
for (const input of [byId<HTMLInputElement>('files'), byId<HTMLInputElement>('folder')]) {
  input.onchange = () => {
    start({ files: chosenFiles(input.files ?? []) });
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
  // Dragging a link or some text must not wipe the results.
  if (event.dataTransfer?.types.includes('Files'))
    start(droppedFiles(event.dataTransfer).then((files) => ({ files })));
};
