import { execFileSync } from 'node:child_process';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { type ByteSource, type OpenFile, openPath, readVolume, scanVolume } from '@sunhit/bindings/internal';
import { type Archive, linkedArchive, warm } from './archive.js';
import { type Meter, SUNHIT, scanCommand as scan } from './measure.js';
import { figure, heading } from './print.js';

/** Returns the file with the most hits. */
export async function compareReaders({ files }: Archive): Promise<string> {
  const settings = resolveSettings(DETECTION_THRESHOLDS);
  let [bytesRead, bytes, hits, different] = [0, 0, 0, 0];
  let richest = { file: files[0], hits: 0 };
  for (const file of files) {
    const source = openPath(file);
    const read: ByteSource['read'] = (target, at, length, position) => {
      bytesRead += length;
      source.read(target, at, length, position);
    };
    const use = (opened: OpenFile) => scanVolume(opened, settings, file).hits;
    const direct = await readVolume({ source: { size: source.size, read }, name: file }, use);
    if (!isDeepStrictEqual(direct, await readVolume({ source, name: file }, use, 'h5wasm'))) different++;
    if (direct.length > richest.hits) richest = { file, hits: direct.length };
    bytes += source.size;
    hits += direct.length;
    source.close();
  }
  heading(`Reading ${files.length} files with ${hits} hits`);
  figure('size of a file', bytes / files.length / 1000, 'kB');
  figure('read of it', bytesRead / files.length / 1000, 'kB', { atMost: 80 });
  figure('files whose hits differ between the two readers', different, '', { atMost: 0 });
  return richest.file;
}

const baselineOf = (checkout: string): string[] => [
  process.execPath,
  join(checkout, 'packages/cli/bin/sunhit.cjs'),
];

export function startUp(meter: Meter, file: string, baseline: string | undefined): void {
  const commands = [
    [process.execPath, '-e', '0'],
    [...SUNHIT, 'scan', file],
    ...(baseline ? [[...baselineOf(baseline), 'scan', file]] : []),
  ];
  const [bare, one, earlier] = meter.compare(
    commands.map((command) => ({ command })),
    31,
  );
  heading('One file with hits, start to exit');
  figure('sunhit scan', 1000 * one.wallS, 'ms');
  figure('over node -e 0', one.wallS / bare.wallS, '×', { atMost: 2.5 });
  if (earlier) figure('over the baseline', one.wallS / earlier.wallS, '×');
}

export function againstBaseline(meter: Meter, day: Archive, days: Archive, baseline: string): void {
  const ours = scan(days.folder, 1);
  const commands = [ours, [...baselineOf(baseline), ...ours.slice(SUNHIT.length)]];
  const [now, earlier] = meter.compare(
    commands.map((command) => ({ command, before: () => warm(day) })),
    5,
  );
  heading(`${days.files.length} files, CPU a file at --jobs 1`);
  figure('sunhit', (1000 * now.cpuS) / days.files.length, 'ms');
  figure('the baseline', (1000 * earlier.cpuS) / days.files.length, 'ms');
  figure('the baseline over sunhit', earlier.cpuS / now.cpuS, '×', { atLeast: 1.5 });
}

export function coldCache(meter: Meter, day: Archive): void {
  const before = (): void => {
    execFileSync('sync');
    writeFileSync('/proc/sys/vm/drop_caches', '1');
  };
  heading(`${day.files.length} files, with the page cache dropped`);
  try {
    before();
  } catch {
    console.log('  This needs Linux and root.');
    return;
  }
  for (const jobs of [1, 2]) {
    const [{ wallS }] = meter.compare([{ command: scan(day.folder, jobs), before }]);
    figure(`--jobs ${jobs}`, day.files.length / wallS, 'files/s');
  }
}

/** A run of this length averages the machine's spells by itself. */
const LONG_ROUNDS = 1;

export function scale(meter: Meter, archive: Archive, small: Archive): void {
  const count = 10 * small.files.length;
  const large = linkedArchive(archive, join(meter.scratch, 'large'), count);
  const database = join(meter.scratch, 'hits.db');
  const before = (): void => {
    warm(archive);
    rmSync(database, { force: true });
  };
  const [smallOne, smallTwo, smallStored, one, two, stored, rerun] = meter.compare(
    [
      { command: scan(small.folder, 1), before },
      { command: scan(small.folder, 2), before },
      { command: scan(small.folder, 1, '--db', database), before },
      { command: scan(large.folder, 1), before },
      { command: scan(large.folder, 2), before },
      { command: scan(large.folder, 1, '--db', database), before },
      { command: scan(large.folder, 1, '--db', database) },
    ],
    LONG_ROUNDS,
  );
  heading(`${count} files, as hard links to the archive`);
  figure('CPU a file, --jobs 1', (1000 * one.cpuS) / count, 'ms');
  figure('--jobs 1', count / one.wallS, 'files/s');
  figure('--jobs 2 over --jobs 1', one.wallS / two.wallS, '×', { atLeast: 1.7 });
  figure('time with --db over time without', stored.wallS / one.wallS, '×', { atMost: 1.15 });
  figure('a rerun over the first run', rerun.wallS / stored.wallS, '×', { atMost: 0.2 });
  figure('database, its hits included', statSync(database).size / count, 'B/file');
  for (const [label, tenth, all] of [
    ['--jobs 1', smallOne, one],
    ['--jobs 2', smallTwo, two],
    ['--jobs 1 --db', smallStored, stored],
  ] as const) {
    figure(`peak memory, ${label}, at a tenth of the files`, tenth.peakMb, 'MB');
    figure(`peak memory, ${label}`, all.peakMb, 'MB');
    figure('  over that at a tenth', all.peakMb / tenth.peakMb, '×', { atMost: 1.15 });
  }
}
