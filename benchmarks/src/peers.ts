// sunhit against other programs, on the same files.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '@sunhit/analysis';
import { type Archive, warm } from './archive.js';
import { type Meter, scanCommand } from './measure.js';
import { figure, heading } from './print.js';

const H5WASM = [process.execPath, join(import.meta.dirname, 'through-h5wasm.js')];

/** A command for many files in one process. */
function onFiles(meter: Meter, command: string[], files: string[]): string[] {
  const list = join(meter.scratch, 'files.txt');
  writeFileSync(list, files.join('\0'));
  return ['xargs', '-0', '-s', '1000000', '-a', list, ...command];
}

const shell = (peer: string): string[] => ['sh', '-c', `exec ${peer} "$@"`, 'peer'];

/** Of the last command, which printed a line with the file's path for each hit. */
function reportHits(meter: Meter, label: string, { files }: Archive, planted: string[]): void {
  const lines = readFileSync(meter.output, 'utf8').split('\n');
  const counts = new Map(
    files.map((file) => [
      file,
      lines.filter((line) => line.includes(file) && /^[^ ].*\d{4}.*\d\.\d/.test(line)).length,
    ]),
  );
  const isPlanted = (file: string): boolean => planted.some((name) => file.endsWith(name));
  const withHits = files.filter((file) => counts.get(file));
  figure(
    `${label}: hits`,
    [...counts.values()].reduce((sum, count) => sum + count),
    '',
  );
  figure(
    `${label}: files with a hit, of those with a planted sun`,
    withHits.filter(isPlanted).length,
    `of ${planted.length}`,
  );
  figure(`${label}: other files with a hit`, withHits.filter((file) => !isPlanted(file)).length, '');
}

/** One day: what each program finds, and its CPU with start-up. */
export function compareDay(meter: Meter, day: Archive, planted: string[], peers: string[]): void {
  const perFile = (command: string[]): number => {
    warm(day);
    return (1000 * meter.once(command).cpuS) / day.files.length;
  };
  heading(`One day, ${day.files.length} files: CPU a file, start-up included, --jobs 1`);
  const ours = [perFile(scanCommand(day.folder, 1))];
  reportHits(meter, 'sunhit', day, planted);
  const others = [H5WASM, ...peers.map(shell)].map((command, i) => {
    const ms = perFile(onFiles(meter, command, day.files));
    if (i > 0) reportHits(meter, `peer ${i}`, day, planted);
    ours.push(perFile(scanCommand(day.folder, 1)), perFile(scanCommand(day.folder, 1)));
    return ms;
  });
  figure('sunhit', median(ours), 'ms');
  for (const [i, ms] of others.entries()) {
    const label = i === 0 ? 'sunhit through h5wasm' : `peer ${i}`;
    figure(label, ms, 'ms');
    figure(`${label}, over sunhit`, ms / median(ours), '×');
  }
}

/** The peer does the archive a day at a time, and sunhit all of it in between, so that a slow spell hits both. */
export function compareDays(meter: Meter, day: Archive, days: Archive, peer: string): void {
  const ours: number[] = [];
  let theirs = 0;
  for (let from = 0; from < days.files.length; from += day.files.length) {
    warm(day);
    ours.push(meter.once(scanCommand(days.folder, 1)).cpuS);
    theirs += meter.once(onFiles(meter, shell(peer), days.files.slice(from, from + day.files.length))).cpuS;
  }
  heading(`${days.files.length} files, for both programs: CPU a file, start-up included, --jobs 1`);
  figure('sunhit', (1000 * median(ours)) / days.files.length, 'ms');
  figure('peer 1', (1000 * theirs) / days.files.length, 'ms');
  figure('peer 1, over sunhit', theirs / median(ours), '×', { atLeast: 300 });
}
