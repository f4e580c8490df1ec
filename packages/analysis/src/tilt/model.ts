// A pedestal that leans by A towards azimuth φ₀ adds A cos(φ − φ₀) to the elevation bias and
// A sin(φ − φ₀) tan(elevation) to the azimuth bias. Both are fitted at once to the single hits, by Gauss–Newton steps.

import { FALL_DB } from '../beam.js';
import { DEEPEST_FALL_DB } from '../fit/image.js';
import { NormalEquations } from '../fit/least-squares.js';
import { indexRange, type Points } from '../fit/points.js';
import type { FitSettings } from '../fit/settings.js';
import { groupBy, median, robustSd } from '../statistics.js';
import { dayOf, RAD } from '../units.js';

const MAX_ROUNDS = 8;
/** Degrees. */
const CONVERGED = 0.002;
/** A loose bound on any step's correction, in degrees. It keeps a step without hits on one side solvable. */
const STEP_SD = 1;

/** The places of the parameters. The lean is NORTH · cos φ + EAST · sin φ. One for each step follows. */
export const [OFFSET, NORTH, EAST, AZIMUTH_BIAS, AZIMUTH_WIDTH, ELEVATION_WIDTH, FIRST_STEP] = [
  0, 1, 2, 3, 4, 5, 6,
];

export interface PointingStep {
  axis: 'x' | 'y';
  timeMs: number;
  size: number;
}

/** The hits of one day and group. The sun's flux changes, so each such set has its own level. */
export interface DayFit {
  day: number;
  used: number[];
  /** For each used hit: its power minus the model's, and by how many dB that changes with the elevation bias. */
  residuals: number[];
  slopes: number[];
  /** With the level eliminated. */
  equations: NormalEquations;
}

export interface LeanFit {
  parameters: number[];
  days: DayFit[];
}

/** Sets up hits' rows about some parameters. */
class Linearisation {
  /** How the power changes with each parameter, then 1 for the level, then the value. */
  readonly row: Float64Array;
  private readonly points: Points;
  private readonly steps: readonly PointingStep[];
  private readonly parameters: readonly number[];
  /** For each point: the cosine and sine of the sun's azimuth, and the sine of its elevation. */
  private readonly angles: Float64Array;

  constructor(points: Points, steps: readonly PointingStep[], parameters: number[]) {
    this.points = points;
    this.steps = steps;
    this.parameters = parameters;
    this.row = new Float64Array(parameters.length + 2);
    this.row[parameters.length] = 1;
    this.angles = new Float64Array(3 * points.hits.length);
    for (let i = 0; i < points.hits.length; i++) {
      const { sunAzimuth, sunElevation } = points.hits[i].hit;
      this.angles[3 * i] = Math.cos(sunAzimuth * RAD);
      this.angles[3 * i + 1] = Math.sin(sunAzimuth * RAD);
      this.angles[3 * i + 2] = Math.sin(sunElevation * RAD);
    }
  }

  /** Fills in a point's terms, and returns the peak that it implies: NaN if it lies too far out to be the sun's. */
  peakAt(i: number): number {
    const { points, steps, parameters, row, angles } = this;
    const cos = angles[3 * i];
    const sin = angles[3 * i + 1];
    const rise = angles[3 * i + 2];
    const level = Math.sqrt(1 - rise * rise);
    const { timeMs } = points.hits[i];
    let dx =
      points.x[i] -
      parameters[AZIMUTH_BIAS] * level -
      (parameters[NORTH] * sin - parameters[EAST] * cos) * rise;
    let dy = points.y[i] - parameters[OFFSET] - parameters[NORTH] * cos - parameters[EAST] * sin;
    for (let k = 0; k < steps.length; k++) {
      if (timeMs >= steps[k].timeMs) continue;
      if (steps[k].axis === 'x') dx += parameters[FIRST_STEP + k];
      else dy += parameters[FIRST_STEP + k];
    }
    const slopeX = 2 * FALL_DB * dx * (points.stretch[i] / parameters[AZIMUTH_WIDTH]) ** 2;
    const slopeY = (2 * FALL_DB * dy) / parameters[ELEVATION_WIDTH] ** 2;
    row[OFFSET] = slopeY;
    row[NORTH] = slopeY * cos + slopeX * sin * rise;
    row[EAST] = slopeY * sin - slopeX * cos * rise;
    row[AZIMUTH_BIAS] = slopeX * level;
    row[AZIMUTH_WIDTH] = (slopeX * dx) / parameters[AZIMUTH_WIDTH];
    row[ELEVATION_WIDTH] = (slopeY * dy) / parameters[ELEVATION_WIDTH];
    for (let k = 0; k < steps.length; k++)
      row[FIRST_STEP + k] = timeMs >= steps[k].timeMs ? 0 : steps[k].axis === 'x' ? -slopeX : -slopeY;
    const fall = (slopeX * dx + slopeY * dy) / 2;
    return fall <= DEEPEST_FALL_DB ? points.power[i] + fall : Number.NaN;
  }

  /** The equations of those of a day's hits that lie within `limitDb` of their median. */
  fitDay(members: readonly number[], limitDb: number): DayFit | [] {
    const { row, parameters } = this;
    const peaks = members.map((i) => this.peakAt(i));
    const level = median(peaks.filter((peak) => !Number.isNaN(peak)));
    const day = dayOf(this.points.hits[members[0]].timeMs);
    const fit: DayFit = {
      day,
      used: [],
      residuals: [],
      slopes: [],
      equations: new NormalEquations(parameters.length + 1),
    };
    members.forEach((i, at) => {
      if (!(Math.abs(peaks[at] - level) <= limitDb)) return;
      row[parameters.length + 1] = this.peakAt(i) - level;
      fit.equations.add(row, 1);
      fit.used.push(i);
      fit.residuals.push(peaks[at] - level);
      fit.slopes.push(row[OFFSET]);
    });
    return fit.used.length > 1 && fit.equations.solve(parameters.length) ? fit : [];
  }
}

/** The sum of some equations' first `count` terms. */
export function summed(parts: readonly NormalEquations[], count: number): NormalEquations {
  const sum = new NormalEquations(count);
  const terms = indexRange(0, count);
  for (const part of parts) sum.addShared(part, terms);
  return sum;
}

/** The corrections to the parameters that some equations ask for; null if they do not determine them. */
export function solveLean(parts: readonly NormalEquations[], count: number): NormalEquations | null {
  const sum = summed(parts, count);
  for (let term = FIRST_STEP; term < count; term++) sum.addPrior(term, 0, STEP_SD);
  return sum.solveAll() ? sum : null;
}

/** Fits the points from the parameters `start`, and rejects outliers anew in each round. */
export function fitLean(
  points: Points,
  steps: readonly PointingStep[],
  start: readonly number[],
  settings: FitSettings,
): LeanFit | null {
  const parameters = [...start];
  const linearisation = new Linearisation(points, steps, parameters);
  // A day's number is below 100,000, so this tells both.
  const sets = [
    ...groupBy(points.hits.keys(), (i) => dayOf(points.hits[i].timeMs) + 1e5 * points.group[i]).values(),
  ];
  let limitDb = 2 * settings.consensusDb;
  for (let round = 1; ; round++) {
    const days = sets.flatMap((set) => linearisation.fitDay(set, limitDb));
    const corrections = solveLean(
      days.map(({ equations }) => equations),
      parameters.length,
    );
    if (!corrections) return null;
    const isConverged = parameters.every((_, term) => Math.abs(corrections.coefficient(term)) < CONVERGED);
    for (let term = 0; term < parameters.length; term++) parameters[term] += corrections.coefficient(term);
    if (round === MAX_ROUNDS || (round > 1 && isConverged)) return { parameters, days };
    const residuals: number[] = [];
    for (const day of days) for (const residual of day.residuals) residuals.push(residual);
    limitDb = Math.max(settings.outlierDb, settings.outlierSigmas * robustSd(residuals));
  }
}
