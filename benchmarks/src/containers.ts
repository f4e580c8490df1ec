// Archives against the same files plain.

import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Archive, linkedArchive, warm } from './archive.js';
import type { Kept } from './kept.js';
import { type Cost, type Meter, scanCommand } from './measure.js';
import { figure, heading } from './print.js';

/** With large pieces, as sunhit reads them, zlib is at its quickest. */
const INFLATE_ONLY = `require('fs').createReadStream(process.argv[1], { highWaterMark: 1 << 20 })
  .pipe(require('zlib').createGunzip({ chunkSize: 1 << 20 })).resume()`;

const TAR = ['tar', '--sort=name', '--hard-dereference', '-c'];

/** A scan of years of archives, in which starting and compiling count for little. */
function tenTimes(meter: Meter, path: string, single: Cost): void {
  const { folder } = linkedArchive({ folder: meter.scratch, files: [path] }, join(meter.scratch, 'tars'), 10);
  const [one, two] = meter.compare(
    [{ command: scanCommand(folder, 1) }, { command: scanCommand(folder, 2) }],
    1,
  );
  figure('ten such: --jobs 2 over --jobs 1', one.wallS / two.wallS, '×');
  figure('ten such: peak memory over that for one', one.peakMb / single.peakMb, '×', { atMost: 1.15 });
  rmSync(folder, { recursive: true });
}

export function inPlace(meter: Meter, day: Archive, days: Archive): void {
  heading(`${days.files.length} files in one archive`);
  for (const [name, pack] of [
    ['all.tar', [...TAR, '-f']],
    ['all.zip', ['zip', '-qr0']],
  ] as const) {
    const path = join(meter.scratch, name);
    execFileSync(pack[0], [...pack.slice(1), path, '.'], { cwd: days.folder });
    execFileSync('sync', [path]);
    const warmArchive = (): void => warm({ folder: '', files: [path] });
    const [plain, one, two] = meter.compare([
      { command: scanCommand(days.folder, 1), before: () => warm(day) },
      { command: scanCommand(path, 1), before: warmArchive },
      { command: scanCommand(path, 2) },
    ]);
    figure(`${name}: CPU over that of the files plain`, one.cpuS / plain.cpuS, '×', { atMost: 1.3 });
    figure(`${name}: --jobs 2 over --jobs 1`, one.wallS / two.wallS, '×', { atLeast: 1.7 });
    figure(`${name}: peak memory, --jobs 1`, one.peakMb, 'MB');
    if (name === 'all.tar') tenTimes(meter, path, one);
    rmSync(path);
  }
}

/** Packing takes long, so a packed day is appended to itself. */
const PACKED_DAYS = 4;

export async function packedTar(meter: Meter, kept: Kept, day: Archive): Promise<void> {
  const folder = await kept.folder('packed', (out) => {
    execFileSync(TAR[0], [...TAR.slice(1), '-zf', join(out, 'day.tar.gz'), '.'], { cwd: day.folder });
  });
  const longer = join(meter.scratch, 'days.tar.gz');
  const packedDay = join(folder, 'day.tar.gz');
  execFileSync('sh', ['-c', 'cat "$@" > "$0" && sync "$0"', longer, ...Array(PACKED_DAYS).fill(packedDay)]);
  for (const [path, days] of [
    [packedDay, 1],
    [longer, PACKED_DAYS],
  ] as const) {
    const before = (): void => warm({ folder, files: [path] });
    const [zlib, ours] = meter.compare([
      { command: [process.execPath, '-e', INFLATE_ONLY, path], before },
      { command: scanCommand(path, 1) },
    ]);
    const files = days * day.files.length;
    heading(`${files} files in a .tar.gz`);
    figure('CPU a file', (1000 * ours.cpuS) / files, 'ms');
    figure('over node:zlib only inflating it', ours.cpuS / zlib.cpuS, '×', { atMost: 1.2 });
    figure('the same by the clock', ours.wallS / zlib.wallS, '×');
    figure('peak memory', ours.peakMb, 'MB');
  }
  rmSync(longer);
}
