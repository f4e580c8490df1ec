import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY_MS, dayOf, isoTime, round } from '@sunhit/analysis';
import {
  ACTIVE_SUN,
  type Campaign,
  type SimulatedRadar,
  simulateHits,
  simulateNetwork,
  simulateVolumes,
  widthsOf,
} from '@sunhit/analysis/simulate';
import { formatHits } from '@sunhit/bindings';
import { writeOdim } from '@sunhit/bindings/internal';
import { writeOutput } from '../files/output.js';
import { counted, EXIT, Failure, note } from '../terminal.js';

interface Options {
  out: string;
  format: 'odim' | 'csv';
  radars: number;
  days: number;
  start?: number;
  seed: number;
  allDay?: boolean;
}

const DEFAULT_START_MS = Date.UTC(2024, 2, 1);

/** The faults under the names of a fit's estimates. */
function truthOf(radar: SimulatedRadar): object {
  const { azimuthBias, elevationBias, zdr, receiverBias, tilt, change } = radar;
  const { azimuth, elevation } = widthsOf(radar);
  const { fromMs = 0, ...changed } = change ?? {};
  return {
    azimuthBias,
    elevationBias,
    azimuthWidth: round(azimuth, 3),
    elevationWidth: round(elevation, 3),
    zdr,
    receiverBias,
    ...(tilt && { tilt: tilt.lean, direction: tilt.direction }),
    ...(change && { change: { from: isoTime(fromMs).slice(0, 10), ...changed } }),
  };
}

/** In DRAO's layout. */
function fluxTable({ startMs, days }: Campaign): string {
  const row = (_: unknown, i: number): string => {
    const timeMs = startMs + i * DAY_MS;
    return `${isoTime(timeMs).slice(0, 10).replaceAll('-', '')}    200000    ${ACTIVE_SUN(dayOf(timeMs)).toFixed(1)}\n`;
  };
  return `# Simulated, not observed.\nfluxdate    fluxtime  fluxobsflux\n${Array.from({ length: days }, row).join('')}`;
}

/** Files of two simulations in one folder would match neither truth. */
function checkFolder(out: string, files: Record<string, string>): void {
  const holds = ([name, text]: [string, string]): boolean =>
    existsSync(join(out, name)) && readFileSync(join(out, name), 'utf8') === text;
  if (existsSync(out) && readdirSync(out).length > 0 && !Object.entries(files).every(holds)) {
    throw new Failure(`${out} is not empty; give a new folder.`);
  }
}

export async function run({
  out,
  format,
  radars: count,
  days,
  start = DEFAULT_START_MS,
  seed,
  allDay,
}: Options): Promise<number> {
  const campaign = { startMs: start, days, seed, flux: ACTIVE_SUN, allDay };
  const radars = simulateNetwork(count, campaign);
  const truth = Object.fromEntries(radars.map((radar) => [radar.name, truthOf(radar)]));
  const companions = {
    'truth.json': `${JSON.stringify(truth, null, 2)}\n`,
    'fluxtable.txt': fluxTable(campaign),
  };
  checkFolder(out, companions);
  for (const [name, text] of Object.entries(companions)) writeOutput(join(out, name), text);

  let written = 0;
  for (const [i, radar] of radars.entries()) {
    const own = { ...campaign, seed: 1000 * seed + i };
    if (format === 'csv') {
      const hits = simulateHits(radar, own);
      writeOutput(join(out, `${radar.name}.csv`), formatHits(hits));
      written += hits.length;
      continue;
    }
    for (const sweeps of simulateVolumes(radar, own)) {
      const [date, time] = isoTime(sweeps[0].startMs).replace(/[-:]/g, '').split(/[T.]/);
      writeOutput(
        join(out, radar.name, date, `${radar.name}_${date}T${time}Z.h5`),
        await writeOdim(radar, sweeps),
      );
      written++;
    }
  }
  note(
    `Wrote ${counted(written, format === 'csv' ? 'hit' : 'volume')} of ${counted(count, 'radar')} to ${out}, with truth.json and fluxtable.txt.`,
  );
  return EXIT.done;
}
