import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { ACTIVE_SUN, SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits } from '@sunhit/bindings';
import type { Kept } from './kept.js';
import { type Meter, SUNHIT, type Trial } from './measure.js';
import { figure, heading } from './print.js';

const YEAR = { startMs: Date.UTC(2023, 0, 1), days: 365, seed: 1 };
/** With these, a radar has about 36,000 hits a year, or about 30,000. */
const DENSE = {
  ...SOUND_RADAR,
  site: { latitude: 55, longitude: 5 },
  elevations: [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5, 8.5, 9.5],
  interferers: [95, 250],
};
const USUAL = { ...SOUND_RADAR, elevations: [0.5, 1.5, 2.5, 3.5, 4.5, 6, 7.5, 9], interferers: [95, 250] };

export function dailyFits(meter: Meter): void {
  const hits = simulateHits(DENSE, YEAR);
  const list = join(meter.scratch, 'year.csv');
  writeFileSync(list, formatHits(hits));
  const [{ wallS }] = meter.compare(
    [{ command: [...SUNHIT, 'fit', list, '--period', 'day', '--format', 'json'] }],
    7,
  );
  heading(`Daily fits of one radar-year: ${hits.length} hits from CSV`);
  figure('start to exit', wallS, 's', { atMost: 1 });
}

export function report(meter: Meter, radars: number): void {
  const [lists, out] = [join(meter.scratch, 'lists'), join(meter.scratch, 'report')];
  // For its flux table, and the folder.
  meter.once([
    ...SUNHIT,
    'simulate',
    '--out',
    lists,
    '--format',
    'csv',
    '--radars',
    '1',
    '--days',
    '365',
    '--start',
    '2023-01-01',
  ]);
  rmSync(join(lists, 'sim001.csv'));
  let hits = 0;
  for (let i = 0; i < radars; i++) {
    const radar = {
      ...USUAL,
      name: `radar${i}`,
      site: { latitude: 45 + (15 * i) / radars, longitude: i / 5 },
      azimuthBias: 0.2 * Math.sin(i),
    };
    const radarHits = simulateHits(radar, { ...YEAR, seed: i, flux: ACTIVE_SUN });
    writeFileSync(join(lists, `${radar.name}.csv`), formatHits(radarHits));
    hits += radarHits.length;
  }
  const { wallS, peakMb } = meter.once([
    ...SUNHIT,
    'report',
    lists,
    '--flux',
    join(lists, 'fluxtable.txt'),
    '--out',
    out,
  ]);
  const pages = readdirSync(out, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.html'),
  );
  heading(`A report on ${radars} radars for a year: ${hits} hits from CSV`);
  figure('start to exit', wallS, 's', { atMost: 120 });
  figure('peak memory', peakMb, 'MB', { atMost: 1000 });
  figure('largest page', Math.max(...pages.map((name) => statSync(join(out, name)).size)) / 1e6, 'MB', {
    atMost: 2,
  });
}

/** Copies of KNMI's lists under other names of the same length, which keeps a tar around them valid. */
function copyLists(lists: string[], times: number, out: string): void {
  mkdirSync(out, { recursive: true });
  for (const [i, list] of lists.entries()) {
    const text = gunzipSync(readFileSync(list)).toString('latin1');
    for (let copy = 1; copy < times; copy++) {
      const renamed = text.replace(/(?<=ICAO name of NEXRAD radar +: )K/g, String(copy));
      writeFileSync(join(out, `${copy}-${i}.asc.gz`), gzipSync(Buffer.from(renamed, 'latin1'), { level: 1 }));
    }
  }
}

export function realLists(data: string): string[] {
  return ['hit-lists', 'network'].flatMap((folder) =>
    readdirSync(join(data, folder))
      .filter((name) => name.endsWith('.asc.gz'))
      .map((name) => join(data, folder, name)),
  );
}

/** A few of the published rows hold no number, which may give exit status 1. */
export function tolerant(command: string[]): string[] {
  return ['sh', '-c', '"$@"; test $? -le 1', 'sh', ...command];
}

export interface RealNetwork {
  /** The sample data, and a built checkout of another commit. */
  data: string;
  baseline: string | undefined;
  /** Of these, `fit` and `report` are measured. */
  commands: string[];
  /** The peak memory is compared with that for so many times the radars, up to 10. */
  times: number;
}

/** Daily fits and the report on the real lists, against the baseline and at more radars. */
export async function realNetwork(
  meter: Meter,
  kept: Kept,
  { data, baseline, commands, times }: RealNetwork,
): Promise<void> {
  const lists = realLists(data);
  const copies = await kept.folder(`lists-${times}`, (out) => copyLists(lists, times, out));
  const out = join(meter.scratch, 'real-report');
  const jobs = { fit: ['--period', 'day', '--format', 'csv'], report: ['--out', out] };
  for (const [name, options] of Object.entries(jobs).filter(([job]) => commands.includes(job))) {
    const trial = (program: string[], inputs: string[]): Trial => ({
      command: tolerant([
        ...program,
        name,
        ...inputs,
        '--flux',
        join(data, 'flux/fluxtable.txt'),
        ...options,
      ]),
      before: () => rmSync(out, { recursive: true, force: true }),
    });
    const older = baseline
      ? [trial([process.execPath, join(baseline, 'packages/cli/bin/sunhit.cjs')], lists)]
      : [];
    const [now, before] = meter.compare([trial(SUNHIT, lists), ...older]);
    heading(
      `${name === 'fit' ? 'Daily fits' : 'The report'} of ${lists.length} real radars, with the flux table`,
    );
    figure('start to exit', now.wallS, 's');
    figure('CPU', now.cpuS, 's');
    if (before) {
      figure('as fast as the baseline, start to exit', before.wallS / now.wallS, 'times', { atLeast: 3 });
      figure('as fast as the baseline, in CPU', before.cpuS / now.cpuS, 'times');
    }
    figure('peak memory', now.peakMb, 'MB');
    const [many] = meter.compare([trial(SUNHIT, [...lists, copies])], 1);
    figure(`peak memory at ${times * lists.length} radars, over that`, many.peakMb / now.peakMb, 'times', {
      atMost: 1.15,
    });
  }
}
