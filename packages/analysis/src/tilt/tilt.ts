// From a radar's hits to its pedestal's tilt, or to the reason why they do not give one.

import { type Point, placeHits } from '../fit/points.js';
import type { RadarFitter } from '../fit/radar.js';
import { dot, type Regression, residualVariance } from '../fit/regression.js';
import { solveFree } from '../fit/solve.js';
import { groupBy, mean, thin } from '../statistics.js';
import { dayOf, RAD, round, wrap360 } from '../units.js';
import { EAST, errorFunction, iterate, NORTH, OFFSET, type PointingStep, type Row } from './model.js';
import type { TiltSettings } from './settings.js';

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
  /** The rms by which the sectors' own elevation biases miss the best lean. It is given for a declined tilt too. */
  sectorMisfit: number | null;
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

/** A change that monitoring has found. Only the steps in a bias matter here. */
export interface KnownChange {
  kind: string;
  series: string | null;
  date: string;
  value: number;
}

const MAX_FIRST_FIT_HITS = 2000;
/** More add nothing that the weeks' own scatter does not drown, so then only every second or third day is taken. */
const MAX_HITS = 15_000;
const SECTOR_DEGREES = 10;
const MIN_SECTOR_HITS = 10;
/** Refraction and the sun's own face are not known well enough to give a smaller lean a direction. */
const LEAST_LEAN = 0.01;
const EARTH_DEGREES_PER_S = 15 / 3600;

const MAX_STEPS = 12;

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

/** The largest steps in pointing, which get a parameter each. */
function pointingSteps(alerts: readonly KnownChange[]): PointingStep[] {
  return alerts
    .filter(({ kind, series }) => kind === 'step' && (series === 'azimuthBias' || series === 'elevationBias'))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, MAX_STEPS)
    .map(({ series, date, value }) => ({
      axis: series === 'azimuthBias' ? 'x' : 'y',
      timeMs: Date.parse(date),
      size: value,
    }));
}

/** A point as it would lie with the pointing after all steps. */
function afterSteps(point: Point, steps: PointingStep[]): Point {
  const moved = { ...point };
  for (const { axis, timeMs, size } of steps) if (point.timeMs < timeMs) moved[axis] += size;
  return moved;
}

/**
 * `alerts` are the radar's own. The sun's azimuths change with the season, so a step in pointing would pass
 * for a tilt, and a tilt for a step: their sizes are fitted together.
 */
export function fitTilt(
  { hits, settings }: RadarFitter,
  alerts: readonly KnownChange[],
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
      sectorMisfit: null,
    },
    sectors,
    model: null,
  });
  const { points } = placeHits(hits, { ...settings, maxElevation: limits.maxElevation });
  const steps = pointingSteps(alerts);
  const start = solveFree(
    thin(points, MAX_FIRST_FIT_HITS).map((point) => afterSteps(point, steps)),
    'robust',
    settings,
  )?.surface;
  if (!start) return declined('no-fit');
  if (azimuthSpread(start.points) < limits.minAzimuthSpread) return declined('narrow-azimuths');

  const parameters = [
    start.y,
    0,
    0,
    start.widths.azimuth,
    start.widths.elevation,
    start.x,
    ...steps.map(({ size }) => size),
  ];
  const stride = Math.ceil(points.length / MAX_HITS);
  const result = iterate(
    points.filter(({ timeMs }) => dayOf(timeMs) % stride === 0),
    steps,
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
    sectorMisfit: null,
  };
  return { tilt, sectors, model: { offset, north, east } };
}
