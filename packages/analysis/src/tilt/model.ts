// A pedestal that leans by A towards azimuth φ₀ adds A cos(φ − φ₀) to the elevation bias and
// A sin(φ − φ₀) tan(elevation) to the azimuth bias. Both are fitted at once to the single hits.

import { FALL_DB, fallDb } from '../beam.js';
import { DEEPEST_FALL_DB } from '../fit/consensus.js';
import type { Point } from '../fit/points.js';
import {
  dot,
  type GroupMeans,
  levelOf,
  quadraticForm,
  type Regression,
  regress,
  residualVariance,
} from '../fit/regression.js';
import { outlierLimitDb } from '../fit/robust.js';
import type { FitSettings } from '../fit/settings.js';
import { groupBy, median } from '../statistics.js';
import { dayOf, RAD } from '../units.js';

const MAX_ROUNDS = 8;
/** Degrees. */
const SETTLED = 0.001;
/** Errors that last for days are not averaged away by more hits; this many weeks can show them. */
const MIN_WEEKS = 8;

// The places of the parameters. Between EAST and the steps come the two widths and the azimuth bias.
export const [OFFSET, NORTH, EAST, FIRST_STEP] = [0, 1, 2, 6];

export interface PointingStep {
  axis: 'x' | 'y';
  timeMs: number;
  size: number;
}

/** One hit, linearised about the current parameters. */
export interface Row {
  point: Point;
  /** How the power changes with each parameter. */
  terms: number[];
  /** The peak that this hit implies. */
  value: number;
  /** The sun's flux changes, so each day has its own level. */
  group: number;
  fall: number;
}

function linearise(point: Point, steps: PointingStep[], parameters: number[]): Row {
  const [offset, north, east, azimuth, elevation, azimuthBias] = parameters;
  const { sunAzimuth, sunElevation } = point.hit;
  const cos = Math.cos(sunAzimuth * RAD);
  const sin = Math.sin(sunAzimuth * RAD);
  const rise = Math.sin(sunElevation * RAD);
  const level = Math.sqrt(1 - rise * rise);
  let { x, y } = point;
  for (let i = 0; i < steps.length; i++) {
    if (point.timeMs >= steps[i].timeMs) continue;
    if (steps[i].axis === 'x') x += parameters[FIRST_STEP + i];
    else y += parameters[FIRST_STEP + i];
  }
  const dx = (x - azimuthBias * level - (north * sin - east * cos) * rise) * point.stretch;
  const dy = y - offset - north * cos - east * sin;
  const slopeX = (2 * FALL_DB * dx * point.stretch) / azimuth ** 2;
  const slopeY = (2 * FALL_DB * dy) / elevation ** 2;
  const fall = fallDb(dx, dy, { azimuth, elevation });
  const terms = [
    slopeY,
    slopeY * cos + slopeX * sin * rise,
    slopeY * sin - slopeX * cos * rise,
    (slopeX * dx) / (azimuth * point.stretch),
    (slopeY * dy) / elevation,
    slopeX * level,
  ];
  for (const { axis, timeMs } of steps)
    terms.push(point.timeMs >= timeMs ? 0 : axis === 'x' ? -slopeX : -slopeY);
  return { point, terms, value: point.power + fall, group: dayOf(point.timeMs) + 1e5 * point.group, fall };
}

/** Gauss–Newton steps, rejecting outliers anew in each. `parameters` is updated in place. */
export function iterate(
  points: readonly Point[],
  steps: PointingStep[],
  parameters: number[],
  settings: FitSettings,
): { rows: Row[]; regression: Regression } | null {
  let result = null;
  let levels: Map<number, number> | undefined;
  let limitDb = 2 * settings.consensusDb;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const near = points
      .map((point) => linearise(point, steps, parameters))
      .filter(({ fall }) => fall <= DEEPEST_FALL_DB);
    const known: Map<number, number> =
      levels ??
      new Map(
        [...groupBy(near, ({ group }) => group)].map(([group, rows]) => [
          group,
          median(rows.map(({ value }) => value)),
        ]),
      );
    const rows = near.filter(
      ({ value, group }) => Math.abs(value - (known.get(group) ?? Number.NaN)) <= limitDb,
    );
    const regression = regress(rows);
    if (!regression) return null;
    regression.slopes.forEach((step, i) => {
      parameters[i] += step;
    });
    levels = new Map(
      [...regression.groups].map(([group, means]) => [group, levelOf(regression.slopes, means)]),
    );
    limitDb = outlierLimitDb(regression, settings);
    result = { rows, regression };
    if (round > 0 && regression.slopes.every((step) => Math.abs(step) < SETTLED)) break;
  }
  return result;
}

/** The error of a sum of parameters: the formal one, or the scatter between weeks if that is greater. */
export function errorFunction(rows: Row[], regression: Regression): (weights: number[]) => number {
  const { covariance, groups, residuals } = regression;
  const pulls = new Map<number, number[]>();
  rows.forEach(({ point, terms, group }, row) => {
    const week = Math.floor(dayOf(point.timeMs) / 7);
    const pull = pulls.get(week) ?? terms.map(() => 0);
    const means = groups.get(group) as GroupMeans;
    for (let i = 0; i < terms.length; i++) pull[i] += (terms[i] - means.terms[i]) * residuals[row];
    pulls.set(week, pull);
  });
  return (weights) => {
    const all = covariance.map((_, i) => weights[i] ?? 0);
    const shifts = [...pulls.values()].map((pull) => quadraticForm(all, covariance, pull));
    const weekly = pulls.size < MIN_WEEKS ? 0 : (dot(shifts, shifts) * pulls.size) / (pulls.size - 3);
    return Math.sqrt(Math.max(weekly, residualVariance(regression) * quadraticForm(all, covariance)));
  };
}
