// The elevation bias in each sector of azimuth, which shows whether a lean describes the pedestal at all.

import type { Points } from '../fit/points.js';
import { RAD, wrap360 } from '../units.js';
import { EAST, type LeanFit, NORTH, OFFSET } from './model.js';

/** The elevation bias that the hits of a sector show by themselves. */
export interface Sector {
  azimuth: number;
  elevationBias: number;
  error: number;
}

const SECTOR_DEGREES = 10;
const MIN_SECTOR_HITS = 10;

interface Sums {
  count: number;
  azimuth: number;
  squares: number;
  /** By day: the sums of slope² and of slope · residual. */
  days: Map<number, { weight: number; pull: number }>;
}

export function leanAt(parameters: readonly number[], azimuth: number): number {
  return (
    parameters[OFFSET] +
    parameters[NORTH] * Math.cos(azimuth * RAD) +
    parameters[EAST] * Math.sin(azimuth * RAD)
  );
}

/** A sector's error is the greater of that for independent hits and that for independent days. */
function sectorOf({ count, azimuth, squares, days }: Sums, parameters: readonly number[]): Sector {
  const daily = [...days.values()];
  const weight = daily.reduce((sum, day) => sum + day.weight, 0);
  const excess = daily.reduce((sum, day) => sum + day.pull, 0) / weight;
  const scatter = daily.reduce((sum, day) => sum + (day.pull - excess * day.weight) ** 2, 0);
  const byDays = daily.length > 1 ? (scatter * daily.length) / (daily.length - 1) / weight ** 2 : 0;
  return {
    azimuth: azimuth / count,
    elevationBias: leanAt(parameters, azimuth / count) + excess,
    error: Math.sqrt(Math.max(squares / count / weight, byDays)),
  };
}

/** The sectors that have hits enough, clockwise from north. */
export function sectorsOf({ hits }: Points, { parameters, days }: LeanFit): Sector[] {
  const all = Array.from(
    { length: 360 / SECTOR_DEGREES },
    (): Sums => ({ count: 0, azimuth: 0, squares: 0, days: new Map() }),
  );
  for (const { day, used, residuals, slopes } of days) {
    used.forEach((i, at) => {
      const azimuth = wrap360(hits[i].hit.sunAzimuth);
      const sums = all[Math.floor(azimuth / SECTOR_DEGREES) % all.length];
      const ofDay = sums.days.get(day) ?? { weight: 0, pull: 0 };
      sums.days.set(day, ofDay);
      sums.count++;
      sums.azimuth += azimuth;
      sums.squares += residuals[at] ** 2;
      ofDay.weight += slopes[at] ** 2;
      ofDay.pull += slopes[at] * residuals[at];
    });
  }
  return all.filter(({ count }) => count >= MIN_SECTOR_HITS).map((sums) => sectorOf(sums, parameters));
}

/** The rms by which the sectors miss the lean, beyond their own errors. */
export function sectorMisfit(sectors: readonly Sector[], parameters: readonly number[]): number {
  let [sum, total] = [0, 0];
  for (const { azimuth, elevationBias, error } of sectors) {
    // Sectors count alike, unless their errors exceed a hundredth of a degree.
    const weight = 1 / (error ** 2 + 0.01 ** 2) ** 2;
    sum += weight * ((elevationBias - leanAt(parameters, azimuth)) ** 2 - error ** 2);
    total += weight;
  }
  return Math.sqrt(Math.max(0, sum / total || 0));
}
