// Reads radar files, archives, hit lists and flux tables. What a file is goes by its content.

import { messageOf } from '@sunhit/analysis';
import { readFlux, readHits, SunhitError, scanFiles } from '@sunhit/bindings';
import { emptyResult, type Job, type JobResult } from './messages.js';

async function addList(name: string, bytes: Uint8Array, { hits, problems, notes }: JobResult): Promise<void> {
  const badRows: string[] = [];
  const list = await readHits(bytes, {
    name,
    onBadRow: ({ message }) => void badRows.push(message),
    onWarning: (message) => void notes.push(message),
  });
  for (const hit of list) hits.push(hit);
  const others = badRows.length > 1 ? ` This row and ${badRows.length - 1} more are` : ' This row is';
  if (badRows.length > 0) problems.push(`${badRows[0]}.${others} left out.`);
}

async function addText(name: string, bytes: Uint8Array, result: JobResult): Promise<void> {
  try {
    await addList(name, bytes, result);
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    if (error.code !== 'not-radar-data') return void result.problems.push(error.message);
    await readFlux(new File([bytes as Uint8Array<ArrayBuffer>], name)).then(
      (table) => result.fluxTables.push(table),
      ({ message }) => result.problems.push(message.includes('not a flux table') ? error.message : message),
    );
  }
}

async function read(job: Job): Promise<JobResult> {
  const result = emptyResult();
  if ('exampleDay' in job)
    return { ...result, hits: (await import('./example.js')).scanExampleDay(job.exampleDay) };
  const { files, failures } = await scanFiles(
    job.files.map(({ file, name }) => new File([file], name)),
    { config: job.config, onText: (name, bytes) => addText(name, bytes, result) },
  );
  for (const { file, hits, miss, warnings, reader } of files) {
    result.hits.push(...hits);
    if (miss) result.misses.push(miss);
    result.notes.push(...warnings.map((warning) => `${file}: ${warning}`));
    if (reader === 'h5wasm') result.slowFiles++;
  }
  for (const { error } of failures) result.problems.push(error.message);
  return result;
}

self.onmessage = async ({ data }: MessageEvent<Job>) => {
  self.postMessage(await read(data).catch((error) => ({ ...emptyResult(), problems: [messageOf(error)] })));
};
