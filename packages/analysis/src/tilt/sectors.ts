// The elevation bias in each sector of azimuth, which shows whether a lean describes the pedestal at all.

import { NormalEquations } from '../fit/least-squares.js';
import type { Points } from '../fit/points.js';
import { dot } from '../statistics.js';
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

/** Sectors whose errors are below this many degrees count about alike. */
const SMALL_ERROR = 0.01;
/** The sectors may miss a lean by this many degrees, or by this share of its own rms over them. */
const HARMLESS_MISFIT = 0.007;
const MAX_MISFIT_SHARE = 0.5;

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

/** How well a lean describes the sectors. Angles are degrees. */
export interface Agreement {
  /** The rms by which the sectors miss the lean, beyond their own errors. */
  misfit: number;
  /** Whether the misfit is too large beside the differences between the sectors that the lean itself makes. */
  isContradicted: boolean;
  /** The variance that the misfit adds to a weighted sum of offset, north and east. */
  varianceOf(weights: readonly number[]): number;
}

export function agreementOf(sectors: readonly Sector[], parameters: readonly number[]): Agreement {
  const weights = sectors.map(({ error }) => 1 / (error ** 2 + SMALL_ERROR ** 2) ** 2);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const meanOf = (values: number[]): number => dot(weights, values) / total || 0;
  const curve = sectors.map(({ azimuth }) => leanAt(parameters, azimuth));
  const centre = meanOf(curve);
  const swing = Math.sqrt(meanOf(curve.map((value) => (value - centre) ** 2)));
  const excess = meanOf(
    sectors.map(({ elevationBias, error }, i) => (elevationBias - curve[i]) ** 2 - error ** 2),
  );
  const misfit = Math.sqrt(Math.max(0, excess));

  const geometry = new NormalEquations(3);
  for (const { azimuth } of sectors)
    geometry.add(Float64Array.of(1, Math.cos(azimuth * RAD), Math.sin(azimuth * RAD), 0), 1);
  const isSolved = geometry.solveAll();
  return {
    misfit,
    isContradicted: misfit > Math.max(HARMLESS_MISFIT, MAX_MISFIT_SHARE * swing),
    varianceOf: (sum) => (isSolved ? misfit ** 2 * geometry.varianceOf(sum) : 0),
  };
}
