import type { Widths } from '../beam.js';
import { robustSd } from '../statistics.js';
import { DEEPEST_FALL_DB } from './consensus.js';
import type { Point } from './points.js';
import type { Regression } from './regression.js';
import type { FitSettings } from './settings.js';
import { fallAt, fitSurface, type Image, type NoSurface, residualAt, type Surface } from './surface.js';

const MAX_ROUNDS = 12;
const CENTRED = 0.01;

/** How far from a fit a hit may lie. Residuals are smaller than errors by the parameters fitted to them. */
export function outlierLimitDb({ residuals, degreesOfFreedom }: Regression, settings: FitSettings): number {
  const sd = robustSd(residuals) * Math.sqrt(residuals.length / degreesOfFreedom);
  return Math.max(settings.outlierDb, settings.outlierSigmas * sd);
}

/** From a first guess, fits the hits near the surface and selects again, until the selection rests. */
export function refine(
  points: readonly Point[],
  guess: Image,
  fixed: Widths | null,
  settings: FitSettings,
): Surface | NoSurface {
  const near = (image: Image, limitDb: number): Point[] =>
    points.filter(
      (point) => Math.abs(residualAt(image, point)) <= limitDb && fallAt(image, point) <= DEEPEST_FALL_DB,
    );
  let surface = fitSurface(near(guess, settings.consensusDb), fixed, guess.x);
  for (let round = 0; round < MAX_ROUNDS && typeof surface !== 'string'; round++) {
    const before = surface.points;
    const kept = near(surface, outlierLimitDb(surface.regression, settings));
    const isCentred =
      Math.abs(surface.x - surface.origin) < CENTRED || kept.every(({ stretch }) => stretch === 1);
    if (isCentred && kept.length === before.length && kept.every((point, i) => point === before[i])) break;
    surface = fitSurface(kept, fixed, surface.x);
  }
  return surface;
}
