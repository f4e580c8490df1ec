// From a radar's hits to its pedestal's tilt, or to the reason why they do not give one.

import { apparentElevation, trueElevation } from '../atmosphere.js';
import { type Points, placeHits } from '../fit/points.js';
import type { RadarFitter } from '../fit/radar.js';
import { EARTH_DEGREES_PER_S, timingErrorsOf } from '../fit/timing.js';
import { mean, thin } from '../statistics.js';
import { RAD, round, wrap360 } from '../units.js';
import { errorFunction } from './errors.js';
import { EAST, fitLean, type LeanFit, NORTH, OFFSET } from './model.js';
import { agreementOf, type Sector, sectorsOf } from './sectors.js';
import type { TiltSettings } from './settings.js';
import { azimuthSpread, everyFewDays, firstFit, pointingSteps } from './start.js';
import type { KnownChange, Tilt, TiltFit } from './types.js';

/** So many days give the sun's mean apparent speed well enough. */
const MAX_SPEED_DAYS = 10;
/** Refraction and the sun's own face are not known well enough to give a smaller lean a direction. */
const LEAST_LEAN = 0.01;

/** Refraction slows the low sun's rising and setting to this share, on average over the used hits. */
function apparentSpeed({ hits }: Points, { days }: LeanFit): number {
  const elevations = thin(days, MAX_SPEED_DAYS).flatMap(({ used }) =>
    used.map((i) => trueElevation(hits[i].hit.sunElevation)),
  );
  return mean(
    elevations.map((elevation) => apparentElevation(elevation + 0.5) - apparentElevation(elevation - 0.5)),
  );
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
  const errorOf = errorFunction(fit, agreement, timingErrorsOf(start).y);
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
