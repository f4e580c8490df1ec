// A pedestal that leans by A towards azimuth φ₀ adds A cos(φ − φ₀) to the elevation bias and
// A sin(φ − φ₀) tan(elevation) to the azimuth bias. Both are fitted at once to the single hits.

import { FALL_DB, fallDb } from './beam.js';
import { DEEPEST_FALL_DB } from './fit/consensus.js';
import { type Point, placeHits } from './fit/points.js';
import type { RadarFitter } from './fit/radar.js';
import {
  dot,
  type GroupMeans,
  levelOf,
  quadraticForm,
  type Regression,
  regress,
  residualVariance,
} from './fit/regression.js';
import { outlierLimitDb } from './fit/robust.js';
import { solveFree } from './fit/solve.js';
import type { Alert } from './monitor/alerts.js';
import type { FitSettings, TiltSettings } from './settings.js';
import { groupBy, mean, median, thin } from './statistics.js';
import { dayOf, RAD, round, wrap360 } from './units.js';

/** Why there is no tilt, and what would help. */
export const TILT_FAILURES = {
  'no-fit': 'the hits give no fit of the beam to start from',
  'narrow-azimuths': 'the hits span too few azimuths: it takes months, or hits at high elevations',
  'poorly-constrained':
    'the hits leave the tilt uncertain: it takes more months, and steady pointing within them',
} as const;

/** Degrees. The estimates are null unless the status is `ok`. */
export interface Tilt {
  radar: string;
  status: 'ok' | keyof typeof TILT_FAILURES;
  used: number;
  tilt: number | null;
  tiltError: number | null;
  /** Where the axis leans to: the azimuth at which elevations read highest. Null if the tilt is insignificant. */
  direction: number | null;
  directionError: number | null;
  /** The part of the elevation bias that is the same all round. */
  elevationBias: number | null;
  elevationBiasError: number | null;
  /** How far ahead the radar's clock would have to be to mimic the tilt's east–west part, which it does exactly. */
  clockEquivalentS: number | null;
}

/** The elevation bias that the hits of a sector show by themselves. */
export interface Sector {
  azimuth: number;
  elevationBias: number;
  error: number;
}

export interface TiltFit {
  tilt: Tilt;
  sectors: Sector[];
  /** The model's elevation bias is offset + north · cos φ + east · sin φ. */
  model: { offset: number; north: number; east: number } | null;
}

const MAX_ROUNDS = 8;
/** Degrees. */
const SETTLED = 0.001;
const MAX_FIRST_FIT_HITS = 2000;
/** More add nothing that the weeks' own scatter does not drown, so then only every second or third day is taken. */
const MAX_HITS = 15_000;
const SECTOR_DEGREES = 10;
const MIN_SECTOR_HITS = 10;
/** Errors that last for days are not averaged away by more hits; this many weeks can show them. */
const MIN_WEEKS = 8;
/** Refraction and the sun's own face are not known well enough to give a smaller lean a direction. */
const LEAST_LEAN = 0.01;
const EARTH_DEGREES_PER_S = 15 / 3600;

// The places of the parameters, before the two widths and the azimuth bias.
const [OFFSET, NORTH, EAST] = [0, 1, 2];

/** One hit, linearised about the current parameters. */
interface Row {
  point: Point;
  /** How the power changes with each parameter. */
  terms: number[];
  /** The peak that this hit implies. */
  value: number;
  /** The sun's flux changes, so each day has its own level. */
  group: number;
  fall: number;
}

function linearise(point: Point, parameters: number[]): Row {
  const [offset, north, east, azimuth, elevation, azimuthBias] = parameters;
  const { sunAzimuth, sunElevation } = point.hit;
  const cos = Math.cos(sunAzimuth * RAD);
  const sin = Math.sin(sunAzimuth * RAD);
  const rise = Math.sin(sunElevation * RAD);
  const level = Math.sqrt(1 - rise * rise);
  const dx = (point.x - azimuthBias * level - (north * sin - east * cos) * rise) * point.stretch;
  const dy = point.y - offset - north * cos - east * sin;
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
  return { point, terms, value: point.power + fall, group: dayOf(point.timeMs) + 1e5 * point.group, fall };
}

/** Gauss–Newton steps, rejecting outliers anew in each. `parameters` is updated in place. */
function iterate(
  points: readonly Point[],
  parameters: number[],
  settings: FitSettings,
): { rows: Row[]; regression: Regression } | null {
  let result = null;
  let levels: Map<number, number> | undefined;
  let limitDb = 2 * settings.consensusDb;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const near = points
      .map((point) => linearise(point, parameters))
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

/** The spread of the hits' azimuths on the unit circle, across the line along which it is greatest. */
function azimuthSpread(points: readonly Point[]): number {
  const centred = (project: (radians: number) => number): number[] => {
    const values = points.map(({ hit }) => project(hit.sunAzimuth * RAD));
    const centre = mean(values);
    return values.map((value) => value - centre);
  };
  const [north, east] = [centred(Math.cos), centred(Math.sin)];
  const [nn, ee, ne] = [dot(north, north), dot(east, east), dot(north, east)];
  return Math.sqrt(Math.max(0, (nn + ee) / 2 - Math.hypot((nn - ee) / 2, ne)) / points.length);
}

/** The error of a sum of parameters: the formal one, or the scatter between weeks if that is greater. */
function errorFunction(rows: Row[], regression: Regression): (weights: number[]) => number {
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

function sectorsOf(rows: Row[], regression: Regression, parameters: number[]): Sector[] {
  const sectorOf = (row: number): number => Math.floor(rows[row].point.hit.sunAzimuth / SECTOR_DEGREES);
  return [...groupBy(rows.keys(), sectorOf).values()]
    .filter(({ length }) => length >= MIN_SECTOR_HITS)
    .map((members) => {
      const azimuth = mean(members.map((row) => rows[row].point.hit.sunAzimuth));
      const slopes = members.map((row) => rows[row].terms[OFFSET]);
      const weight = dot(slopes, slopes);
      const model = dot([1, Math.cos(azimuth * RAD), Math.sin(azimuth * RAD)], parameters);
      const excess =
        dot(
          slopes,
          members.map((row) => regression.residuals[row]),
        ) / weight;
      return {
        azimuth,
        elevationBias: model + excess,
        error: Math.sqrt(residualVariance(regression) / weight),
      };
    });
}

/** The sun's azimuths change with the season, so a change of pointing would pass for a tilt. */
function undoSteps(points: Point[], alerts: readonly Alert[]): void {
  for (const { kind, series, date, value } of alerts) {
    if (kind !== 'step' || (series !== 'azimuthBias' && series !== 'elevationBias')) continue;
    const stepMs = Date.parse(date);
    for (const point of points)
      if (point.timeMs < stepMs) point[series === 'azimuthBias' ? 'x' : 'y'] += value;
  }
}

/** `alerts` are the radar's own; the hits before each step in pointing are moved to the level after it. */
export function fitTilt(
  { hits, settings }: RadarFitter,
  alerts: readonly Alert[],
  limits: TiltSettings,
): TiltFit {
  const { radar, latitude } = hits[0].hit;
  const unknown = { tilt: null, tiltError: null, direction: null, directionError: null };
  const declined = (status: Tilt['status'], sectors: Sector[] = []): TiltFit => ({
    tilt: {
      radar,
      status,
      used: 0,
      ...unknown,
      elevationBias: null,
      elevationBiasError: null,
      clockEquivalentS: null,
    },
    sectors,
    model: null,
  });
  const { points } = placeHits(hits, { ...settings, maxElevation: limits.maxElevation });
  undoSteps(points, alerts);
  const start = solveFree(thin(points, MAX_FIRST_FIT_HITS), 'robust', settings)?.surface;
  if (!start) return declined('no-fit');
  if (azimuthSpread(start.points) < limits.minAzimuthSpread) return declined('narrow-azimuths');

  const parameters = [start.y, 0, 0, start.widths.azimuth, start.widths.elevation, start.x];
  const stride = Math.ceil(points.length / MAX_HITS);
  const result = iterate(
    points.filter(({ timeMs }) => dayOf(timeMs) % stride === 0),
    parameters,
    settings,
  );
  if (!result) return declined('poorly-constrained');
  const errorOf = errorFunction(result.rows, result.regression);
  const sectors = sectorsOf(result.rows, result.regression, parameters);
  const [offset, north, east] = [parameters[OFFSET], parameters[NORTH], parameters[EAST]];
  const worstError = Math.max(errorOf([0, 1, 0]), errorOf([0, 0, 1]));
  if (!(worstError <= limits.maxError)) return declined('poorly-constrained', sectors);

  const lean = Math.hypot(north, east);
  const towards = Math.atan2(east, north);
  const leanError = errorOf([0, Math.cos(towards), Math.sin(towards)]);
  const acrossError = errorOf([0, -Math.sin(towards), Math.cos(towards)]);
  const isSignificant = lean > Math.max(LEAST_LEAN, 3 * leanError, 3 * acrossError);
  const tilt: Tilt = {
    radar,
    status: 'ok',
    used: result.rows.length,
    tilt: round(lean, 4),
    tiltError: round(leanError, 4),
    direction: isSignificant ? round(wrap360(towards / RAD), 1) : null,
    directionError: isSignificant ? round(acrossError / lean / RAD, 1) : null,
    elevationBias: round(offset, 4),
    elevationBiasError: round(errorOf([1]), 4),
    clockEquivalentS:
      latitude === null ? null : round(-east / (EARTH_DEGREES_PER_S * Math.cos(latitude * RAD)), 1),
  };
  return { tilt, sectors, model: { offset, north, east } };
}
