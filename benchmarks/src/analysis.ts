import { readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ACTIVE_SUN, SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits } from '@sunhit/bindings';
import { type Meter, SUNHIT } from './measure.js';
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
