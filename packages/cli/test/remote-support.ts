import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { SOUND_RADAR, simulateVolumes } from '@sunhit/analysis/simulate';
import { writeOdim } from '@sunhit/bindings/internal';
import { onTestFinished } from 'vitest';
import { BIN, filesIn, jsonLines } from '../../../test/support.js';

/** Starts the command without blocking, since the servers that it talks to run in the test's own thread. */
export function start(args, variables = {}, input = '') {
  const child = spawn(process.execPath, [BIN, ...args], { env: { ...process.env, ...variables } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export async function scan(args, variables?, input?) {
  const result = await start(['scan', ...args, '--format', 'jsonl'], variables, input).ended;
  return { ...result, hits: jsonLines(result.stdout) };
}

/** A folder's files as pairs of a key and its bytes. */
export function objectsOf(folder) {
  return filesIn(folder).map((file) => [relative(folder, file), readFileSync(file)]);
}

/** The hits as they would be if their files lay under another prefix. */
export function moved(hits, from, to) {
  return hits.map((hit) => ({ ...hit, file: hit.file.replace(from, to) }));
}

/** Fills a folder with every `step`th volume of a day and its night, named by their times. */
export async function wholeDay(folder, step) {
  const radar = { ...SOUND_RADAR, elevations: [2, 5] };
  let count = 0;
  for (const sweeps of simulateVolumes(radar, {
    startMs: Date.UTC(2024, 2, 1),
    days: 1,
    seed: 1,
    allDay: true,
  })) {
    const name = `${new Date(sweeps[0].startMs).toISOString().replace(/\D/g, '').slice(0, 12)}.h5`;
    if (count++ % step === 0) writeFileSync(join(folder, name), await writeOdim(radar, sweeps));
  }
  return folder;
}
