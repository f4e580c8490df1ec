// Whether a fitted surface can be believed.

import type { Widths } from '../beam.js';
import { evidenceForSun, showsContrast } from './evidence.js';
import { momentsOf, type Sample } from './points.js';
import { biasErrorsOf, rmsOf } from './precision.js';
import { project } from './projection.js';
import type { FitSettings } from './settings.js';
import type { Surface } from './surface.js';
import type { FitStatus } from './types.js';

/** A hit counts for one side once it is this share of a width from the centre. */
const OFF_CENTRE = 0.1;
/** Offsets that spread less than this share of a width are one offset. */
const LEAST_SPREAD = 0.05;
/** Real beams are up to this many times wider than the default of 1°. */
const WIDEST_UNKNOWN_BEAM = 2.5;

function isOneSided(surface: Surface, settings: FitSettings): boolean {
  const { members, widths } = surface;
  const { across, along } = project(surface, surface);
  const leastAcross = OFF_CENTRE * widths.azimuth;
  const leastAlong = OFF_CENTRE * widths.elevation;
  let [left, right, below, above] = [0, 0, 0, 0];
  for (let k = 0; k < members.length; k++) {
    if (across[k] < -leastAcross) left++;
    if (across[k] > leastAcross) right++;
    if (along[k] < -leastAlong) below++;
    if (along[k] > leastAlong) above++;
  }
  return Math.min(left, right, below, above) < Math.max(2, settings.minSideShare * members.length);
}

/** Whether the hits lie at one azimuth offset or one elevation offset, which leaves that bias open. */
export function isAtOneOffset({ points, members }: Sample, widths: Widths): boolean {
  return (
    momentsOf(points.x, members).sd < LEAST_SPREAD * widths.azimuth ||
    momentsOf(points.y, members).sd < LEAST_SPREAD * widths.elevation
  );
}

function hasPlausibleWidths({ ownWidths, points }: Surface, { maxWidthRatio }: FitSettings): boolean {
  if (!ownWidths) return true;
  const widest = maxWidthRatio * (points.isBeamKnown ? 1 : WIDEST_UNKNOWN_BEAM);
  const { azimuth, elevation } = points.expectedWidths;
  return [ownWidths.x.value / azimuth, ownWidths.y.value / elevation].every(
    (ratio) => ratio <= widest && ratio >= 1 / maxWidthRatio,
  );
}

/** Whether the hits determine the widths that were fitted to them. */
export function determinesWidths({ ownWidths, members }: Surface, settings: FitSettings): boolean {
  if (!ownWidths || members.length < settings.minHitsForWidths) return false;
  return [ownWidths.x, ownWidths.y].every(({ value, error }) => error <= settings.maxWidthErrorShare * value);
}

/** The status of a surface that was fitted to some of a sample's points. */
export function judge(surface: Surface, sample: Sample, settings: FitSettings): FitStatus {
  const { widths, members } = surface;
  if (members.length < settings.minHits) return 'too-few-hits';
  if (!hasPlausibleWidths(surface, settings)) return 'implausible-widths';
  if (isAtOneOffset(surface, widths)) return 'one-offset';
  if (isOneSided(surface, settings)) return 'one-sided';
  const rmsDb = rmsOf(surface);
  if (!showsContrast(surface, rmsDb)) return 'no-peak';
  if (rmsDb > settings.maxRmsDb || evidenceForSun(surface, sample, rmsDb) < settings.minEvidence)
    return 'too-scattered';
  const errors = biasErrorsOf(surface);
  return Math.max(errors.x, errors.y) > settings.maxBiasError ? 'poorly-constrained' : 'ok';
}
