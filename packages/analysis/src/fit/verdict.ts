import type { Widths } from '../beam.js';
import { standardDeviation } from '../statistics.js';
import { evidenceForSun, showsContrast } from './evidence.js';
import type { Point } from './points.js';
import type { FitSettings } from './settings.js';
import { errorsOf, hasFreeWidths, rmsOf, type Surface } from './surface.js';
import type { FitStatus } from './types.js';

/** A hit counts for one side once it is this share of a width from the centre. */
const OFF_CENTRE = 0.1;
/** Offsets that spread less than this share of a width are one offset. */
const LEAST_SPREAD = 0.05;
/** Real beams are up to this many times wider than the default of 1°. */
const WIDEST_UNKNOWN_BEAM = 2.5;

export interface Expectation {
  widths: Widths;
  /** False if the beam width is a default. */
  isKnown: boolean;
}

function isOneSided(offsets: number[], settings: FitSettings): boolean {
  const needed = Math.max(2, settings.minSideShare * offsets.length);
  const onSide = (sign: number): number => offsets.filter((offset) => sign * offset > OFF_CENTRE).length;
  return onSide(1) < needed || onSide(-1) < needed;
}

/** Whether the hits lie at one azimuth offset or one elevation offset, which leaves that bias open. */
export function isAtOneOffset(points: readonly Point[], widths: Widths): boolean {
  return (
    standardDeviation(points.map(({ x }) => x)) < LEAST_SPREAD * widths.azimuth ||
    standardDeviation(points.map(({ y }) => y)) < LEAST_SPREAD * widths.elevation
  );
}

/** Whether the hits determine the widths that were fitted to them. */
export function determinesWidths(surface: Surface, settings: FitSettings): boolean {
  const errors = errorsOf(surface).widths;
  return (
    surface.points.length >= settings.minHitsForWidths &&
    errors.azimuth <= settings.maxWidthErrorShare * surface.widths.azimuth &&
    errors.elevation <= settings.maxWidthErrorShare * surface.widths.elevation
  );
}

/** Whether a surface fitted to some of `points` can be believed. */
export function judge(
  surface: Surface,
  points: readonly Point[],
  expected: Expectation,
  settings: FitSettings,
): FitStatus {
  const { widths, points: used } = surface;
  if (used.length < settings.minHits) return 'too-few-hits';
  if (hasFreeWidths(surface)) {
    const widest = settings.maxWidthRatio * (expected.isKnown ? 1 : WIDEST_UNKNOWN_BEAM);
    const ratios = [widths.azimuth / expected.widths.azimuth, widths.elevation / expected.widths.elevation];
    if (ratios.some((ratio) => ratio > widest || ratio < 1 / settings.maxWidthRatio))
      return 'implausible-widths';
  }
  if (isAtOneOffset(used, widths)) return 'one-offset';
  const across = used.map(({ x }) => (x - surface.x) / widths.azimuth);
  const along = used.map(({ y }) => (y - surface.y) / widths.elevation);
  if (isOneSided(across, settings) || isOneSided(along, settings)) return 'one-sided';
  if (!showsContrast(surface)) return 'no-peak';
  if (rmsOf(surface) > settings.maxRmsDb || evidenceForSun(surface, points) < settings.minEvidence)
    return 'too-scattered';
  const errors = errorsOf(surface);
  return Math.max(errors.x, errors.y) > settings.maxBiasError ? 'poorly-constrained' : 'ok';
}
