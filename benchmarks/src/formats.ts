// The other formats, on real files that are moved through a day.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { DAY_MS } from '@sunhit/analysis';
import { type Archive, linkedArchive, warm } from './archive.js';
import type { Kept } from './kept.js';
import { type Meter, scanCommand } from './measure.js';
import { figure, heading } from './print.js';
import * as cfradial from './redate/cfradial.js';
import * as gamic from './redate/gamic.js';
import * as iris from './redate/iris.js';
import * as nexrad from './redate/nexrad.js';
import * as rainbow from './redate/rainbow.js';

const DAY_START_MS = Date.UTC(2016, 8, 15);

interface Samples {
  title: string;
  redate(bytes: Uint8Array, timeMs: number): Uint8Array | Promise<Uint8Array>;
  /** Below `formats` in the sample data. */
  files: string[];
  times: number;
  /** The most that a file may cost, in files of ODIM_H5. */
  atMost?: number;
}

const LEVEL_2: Samples = {
  title: 'Level II',
  ...nexrad,
  files: ['level2/KFTG-20150430-avset.ar2v'],
  times: 72,
};
const OTHERS: Samples[] = [
  {
    title: 'IRIS',
    ...iris,
    files: ['iris/king-20160120.raw', 'iris/corozal-planted.raw', 'iris/surgavere-planted.raw'],
    times: 72,
    atMost: 2,
  },
  {
    title: 'Rainbow',
    ...rainbow,
    files: [
      'rainbow/bewid-planted-dBZ.vol',
      'rainbow/juxpol-planted-dBZ.vol',
      'rainbow/koj-20130518dBZ.vol',
      'rainbow/poz-20101003dBZ.vol',
      'rainbow/ukll-20130719dBZ.vol',
    ],
    times: 144,
    atMost: 2,
  },
  {
    title: 'CfRadial',
    ...cfradial,
    files: [
      'cfradial/arm-kasacr-4-sweeps.nc',
      'cfradial/jma-47937-ppi.nc',
      'cfradial/planted-lema-classic.nc',
      'cfradial/planted-montancy-cfradial2.nc',
    ],
    times: 72,
    atMost: 10,
  },
  { title: 'GAMIC', ...gamic, files: ['gamic/boxpol-20140810.mvol'], times: 72, atMost: 10 },
];

async function dayOf({ title, redate, files, times }: Samples, data: string, kept: Kept): Promise<Archive> {
  const folder = await kept.folder(title.replace(' ', '-'), async (out) => {
    for (const file of files) {
      const bytes = readFileSync(join(data, 'formats', file));
      for (let i = 0; i < times; i++) {
        const timeMs = DAY_START_MS + (i * DAY_MS) / times;
        const stamp = new Date(timeMs).toISOString().replace(/\D/g, '').slice(0, 14);
        writeFileSync(
          join(out, `${basename(file).split('-')[0]}${files.indexOf(file)}_${stamp}`),
          await redate(bytes, timeMs),
        );
      }
    }
  });
  return { folder, files: readdirSync(folder).map((name) => join(folder, name)) };
}

export function level2Day(data: string, kept: Kept): Promise<Archive> {
  return dayOf(LEVEL_2, data, kept);
}

export async function level2(meter: Meter, data: string, kept: Kept): Promise<void> {
  const day = await level2Day(data, kept);
  const days = linkedArchive(day, join(meter.scratch, 'level2'), 10 * day.files.length);
  const records = join(meter.scratch, 'records.bz2');
  writeFileSync(records, Buffer.concat(day.files.flatMap((file) => nexrad.recordsOf(readFileSync(file)))));
  const [ours, bzip2] = meter.compare([
    { command: scanCommand(days.folder, 1), before: () => warm(day) },
    { command: ['bzip2', '-t', records] },
  ]);
  const [ourMs, theirMs] = [(1000 * ours.cpuS) / days.files.length, (1000 * bzip2.cpuS) / day.files.length];
  heading(`Level II: ${day.files.length} volumes through a day, ten times over for sunhit`);
  figure('CPU a volume', ourMs, 'ms');
  figure('bzip2 -t on its records', theirMs, 'ms');
  figure('sunhit over bzip2', ourMs / theirMs, '×', { atMost: 0.1 });
}

/** Each format as many files as `odim` has. */
export async function otherFormats(
  meter: Meter,
  data: string,
  kept: Kept,
  odimDay: Archive,
  odim: Archive,
): Promise<void> {
  const trials = [{ command: scanCommand(odim.folder, 1), before: () => warm(odimDay) }];
  for (const samples of OTHERS) {
    const day = await dayOf(samples, data, kept);
    const days = linkedArchive(day, join(meter.scratch, samples.title), odim.files.length);
    trials.push({ command: scanCommand(days.folder, 1), before: () => warm(day) });
  }
  const [odimMs, ...others] = meter.compare(trials).map(({ cpuS }) => (1000 * cpuS) / odim.files.length);
  heading(`CPU a file, for ${odim.files.length} files of each format`);
  figure('ODIM_H5', odimMs, 'ms');
  for (const [i, { title, atMost }] of OTHERS.entries()) {
    figure(title, others[i], 'ms');
    figure(`${title} over ODIM_H5`, others[i] / odimMs, '×', { atMost });
  }
}
