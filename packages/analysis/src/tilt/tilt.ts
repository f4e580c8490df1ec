// From a radar's hits to its pedestal's tilt, or to the reason why they do not give one.

import { apparentElevation, trueElevation } from '../atmosphere.js';
import type { TimedHit } from '../distinct.js';
import { NO_OFFSET } from '../fit/image.js';
import { WHITE_NOISE } from '../fit/noise.js';
import { spansOf } from '../fit/periods.js';
import { indexRange, type Points, placeHits, type Sample } from '../fit/points.js';
import type { RadarFitter } from '../fit/radar.js';
import type { FitSettings } from '../fit/settings.js';
import { solve } from '../fit/solve.js';
import type { Surface } from '../fit/surface.js';
import { EARTH_DEGREES_PER_S } from '../fit/timing.js';
import { dot, mean, thin } from '../statistics.js';
import { RAD, round, wrap360 } from '../units.js';
import { errorFunction } from './errors.js';
import { EAST, fitLean, type LeanFit, NORTH, OFFSET, type PointingStep } from './model.js';
import { agreementOf, type Sector, sectorsOf } from './sectors.js';
import type { TiltSettings } from './settings.js';
import type { KnownChange, Tilt, TiltFit } from './types.js';

const MAX_FIRST_FIT_HITS = 1000;
/** More add nothing that the weeks' own scatter does not drown, so then only every second or third day is taken. */
const MAX_HITS = 20_000;
const MAX_SPEED_DAYS = 10;
const MAX_STEPS = 12;
/** Refraction and the sun's own face are not known well enough to give a smaller lean a direction. */
const LEAST_LEAN = 0.01;

function everyFewDays(hits: readonly TimedHit[]): readonly TimedHit[] {
  const stride = Math.ceil(hits.length / MAX_HITS);
  if (stride === 1) return hits;
  const days = spansOf(hits, 'day').filter((_, index) => index % stride === 0);
  return days.flatMap(({ from, to }) => hits.slice(from, to));
}

/** The spread of the hits' azimuths on the unit circle, across the line along which it is greatest. */
function azimuthSpread({ points, members }: Sample): number {
  const centred = (project: (radians: number) => number): number[] => {
    const values = members.map((i) => project(points.hits[i].hit.sunAzimuth * RAD));
    const centre = mean(values);
    return values.map((value) => value - centre);
  };
  const [north, east] = [centred(Math.cos), centred(Math.sin)];
  const [nn, ee, ne] = [dot(north, north), dot(east, east), dot(north, east)];
  // The smaller eigenvalue of the covariance.
  return Math.sqrt(Math.max(0, (nn + ee) / 2 - Math.hypot((nn - ee) / 2, ne)) / members.length);
}

/** Refraction slows the low sun's rising and setting to this share, on average over the used hits. */
function apparentSpeed({ hits }: Points, { days }: LeanFit): number {
  const elevations = thin(days, MAX_SPEED_DAYS).flatMap(({ used }) =>
    used.map((i) => trueElevation(hits[i].hit.sunElevation)),
  );
  return mean(
    elevations.map((elevation) => apparentElevation(elevation + 0.5) - apparentElevation(elevation - 0.5)),
  );
}

/** The largest steps in pointing, which get a parameter each. */
function pointingSteps(changes: readonly KnownChange[]): PointingStep[] {
  return changes
    .filter(({ kind, series }) => kind === 'step' && (series === 'azimuthBias' || series === 'elevationBias'))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
    .slice(0, MAX_STEPS)
    .map(({ series, date, value }) => ({
      axis: series === 'azimuthBias' ? 'x' : 'y',
      timeMs: Date.parse(date),
      size: value,
    }));
}

/** One image for some of the points, placed as they would lie with the pointing after all steps. */
function firstFit(points: Points, steps: readonly PointingStep[], settings: FitSettings): Surface | null {
  const members = thin(indexRange(0, points.hits.length), MAX_FIRST_FIT_HITS);
  const moved = { ...points, x: points.x.slice(), y: points.y.slice() };
  for (const { axis, timeMs, size } of steps)
    for (const i of members) if (points.hits[i].timeMs < timeMs) moved[axis][i] += size;
  const hasBothSides = [1, -1].every((side) => members.some((i) => points.side[i] === side));
  return solve(
    { points: moved, members },
    {
      method: 'robust',
      settings,
      noise: WHITE_NOISE,
      usualWidths: null,
      usualSplit: hasBothSides ? NO_OFFSET : null,
      fixedWidths: points.expectedWidths,
      widthSource: 'beam',
    },
  ).surface;
}

function declined(
  radar: string,
  status: Tilt['status'],
  sectors: Sector[] = [],
  misfit: number | null = null,
): TiltFit {
  const tilt: Tilt = {
    radar,
    status,
    used: 0,
    tilt: null,
    tiltError: null,
    direction: null,
    directionError: null,
    elevationBias: null,
    elevationBiasError: null,
    clockEquivalentS: null,
    sectorMisfit: misfit,
  };
  return { tilt, sectors, model: null };
}

/**
 * Fits the lean of a radar's pedestal.
 *
 * @param changes The radar's own. The sun's azimuths change with the season, so a step in pointing would pass
 *   for a tilt, and a tilt for a step: their sizes are fitted together.
 */
export function fitTilt(
  { hits, settings }: RadarFitter,
  changes: readonly KnownChange[],
  limits: TiltSettings,
): TiltFit {
  const { radar, latitude } = hits[0].hit;
  const points = placeHits(everyFewDays(hits), { ...settings, maxElevation: limits.maxElevation });
  const steps = pointingSteps(changes);
  const start = firstFit(points, steps, settings);
  if (!start) return declined(radar, 'no-fit');
  if (azimuthSpread(start) < limits.minAzimuthSpread) return declined(radar, 'narrow-azimuths');

  const { azimuth, elevation } = start.widths;
  const guess = [start.y, 0, start.split.y, start.x, azimuth, elevation, ...steps.map(({ size }) => size)];
  const fit = fitLean(points, steps, guess, settings);
  if (!fit) return declined(radar, 'poorly-constrained');
  const sectors = sectorsOf(points, fit);
  const agreement = agreementOf(sectors, fit.parameters);
  const errorOf = errorFunction(fit, agreement);
  const misfit = round(agreement.misfit, 4);
  const [offset, north, east] = [OFFSET, NORTH, EAST].map((term) => fit.parameters[term]);
  const worstError = Math.max(errorOf([0, 1, 0]), errorOf([0, 0, 1]));
  if (agreement.isContradicted || !(worstError <= limits.maxError))
    return declined(radar, 'poorly-constrained', sectors, misfit);

  const lean = Math.hypot(north, east);
  const towards = Math.atan2(east, north);
  const leanError = errorOf([0, Math.cos(towards), Math.sin(towards)]);
  const acrossError = errorOf([0, -Math.sin(towards), Math.cos(towards)]);
  const isSignificant = lean > Math.max(LEAST_LEAN, 3 * leanError, 3 * acrossError);
  const tilt: Tilt = {
    radar,
    status: 'ok',
    used: fit.days.reduce((sum, { used }) => sum + used.length, 0),
    tilt: round(lean, 4),
    tiltError: round(leanError, 4),
    direction: isSignificant ? round(wrap360(towards / RAD), 1) : null,
    directionError: isSignificant ? round(acrossError / lean / RAD, 1) : null,
    elevationBias: round(offset, 4),
    elevationBiasError: round(errorOf([1]), 4),
    clockEquivalentS:
      latitude === null
        ? null
        : round(-east / (EARTH_DEGREES_PER_S * Math.cos(latitude * RAD) * apparentSpeed(points, fit)), 1),
    sectorMisfit: misfit,
  };
  return { tilt, sectors, model: { offset, north, east } };
}
