import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { type ByteSource, type OpenFile, openPath, readVolume, scanVolume } from '@sunhit/bindings/internal';
import { type Archive, linkedArchive, sunUpFiles } from './archive.js';
import { type Meter, SUNHIT } from './measure.js';
import { figure, heading } from './print.js';

const H5WASM = [process.execPath, join(import.meta.dirname, 'through-h5wasm.js')];

function scan(path: string, jobs: number, ...options: string[]): string[] {
  return [...SUNHIT, 'scan', path, '--jobs', String(jobs), ...options];
}

/** Some machines drop a cache that is not in use within minutes. */
function warm({ files }: Archive): void {
  for (const file of files) readFileSync(file);
}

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
  figure('read of it', bytesRead / files.length / 1000, 'kB');
  figure('files whose hits differ between the two readers', different, '', { atMost: 0 });
  return richest.file;
}

/** Returns the peer's CPU a file on the whole archive, in ms. */
export async function comparePeers(
  meter: Meter,
  archive: Archive,
  peer: string | undefined,
): Promise<number | undefined> {
  const sunUp = linkedArchive(
    { ...archive, files: await sunUpFiles(archive) },
    join(meter.scratch, 'sun-up'),
  );
  const peerMs = [archive, sunUp]
    .filter(({ files }) => files.length > 0)
    .map((part) => {
      const list = join(meter.scratch, 'files.txt');
      writeFileSync(list, part.files.join('\0'));
      const many = (command: string[]): string[] => ['xargs', '-0', '-s', '1000000', '-a', list, ...command];
      const commands = [
        scan(part.folder, 1),
        many(H5WASM),
        ...(peer ? [many(['sh', '-c', `exec ${peer} "$@"`, 'peer'])] : []),
      ];
      const costs = meter.compare(
        commands.map((command) => ({ command, before: () => warm(part) })),
        3,
      );
      const [ours, library, theirs] = costs.map(({ cpuS }) => (1000 * cpuS) / part.files.length);
      heading(
        `CPU a file, start-up included, --jobs 1: ${part.files.length} files${part === sunUp ? ' with the sun up' : ''}`,
      );
      figure('sunhit', ours, 'ms');
      figure('sunhit, by the clock', part.files.length / costs[0].wallS, 'files/s');
      figure('sunhit through h5wasm', library, 'ms');
      figure('h5wasm over sunhit', library / ours, '×');
      if (peer) figure('peer', theirs, 'ms');
      if (peer) figure('peer over sunhit', theirs / ours, '×', part === archive ? { atLeast: 80 } : {});
      return theirs;
    });
  return peerMs[0];
}

export function startUp(meter: Meter, file: string): void {
  const [bare, one] = meter.compare(
    [{ command: [process.execPath, '-e', '0'] }, { command: [...SUNHIT, 'scan', file] }],
    31,
  );
  heading('One file, start to exit');
  figure('sunhit scan', 1000 * one.wallS, 'ms');
  figure('over node -e 0', one.wallS / bare.wallS, '×', { atMost: 2.5 });
}

export function scale(meter: Meter, archive: Archive, count: number, peerMs: number | undefined): void {
  const small = linkedArchive(archive, join(meter.scratch, 'small'), Math.round(count / 10));
  const large = linkedArchive(archive, join(meter.scratch, 'large'), count);
  const database = join(meter.scratch, 'hits.db');
  const before = (): void => {
    warm(archive);
    rmSync(database, { force: true });
  };
  const [smallOne, smallTwo, smallStored, one, two, stored, rerun] = meter.compare([
    { command: scan(small.folder, 1), before },
    { command: scan(small.folder, 2), before },
    { command: scan(small.folder, 1, '--db', database), before },
    { command: scan(large.folder, 1), before },
    { command: scan(large.folder, 2), before },
    { command: scan(large.folder, 1, '--db', database), before },
    { command: scan(large.folder, 1, '--db', database) },
  ]);
  heading(`${count} files, as hard links to the archive`);
  figure('CPU a file, --jobs 1', (1000 * one.cpuS) / count, 'ms');
  if (peerMs)
    figure("the peer's CPU a file above, over that", peerMs / ((1000 * one.cpuS) / count), '×', {
      atLeast: 200,
    });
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
    figure(`peak memory, ${label}`, all.peakMb, 'MB', { atMost: 300 });
  }
}
