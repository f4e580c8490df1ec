// The selection of hits in Huuskonen et al. (2016), section 2.

import type { Widths } from '../beam.js';
import { quantile } from '../statistics.js';
import type { Point } from './points.js';
import type { FitSettings } from './settings.js';
import { fitSurface, type NoSurface, residualAt, type Surface } from './surface.js';

export type Limits = [low: number, high: number];

/** Eq. 8. */
function limits(values: number[]): Limits {
  const low = quantile(values, 0.16);
  const high = quantile(values, 0.84);
  return [(high + low) / 2 - (high - low), (high + low) / 2 + (high - low)];
}

export function selectionBox(points: readonly Point[]): { x: Limits; y: Limits } {
  return { x: limits(points.map(({ x }) => x)), y: limits(points.map(({ y }) => y)) };
}

/** The box, a fit, a cut at a fixed distance from it, and a second fit. */
export function fitAsPublished(
  points: readonly Point[],
  fixed: Widths | null,
  settings: FitSettings,
): Surface | NoSurface {
  const box = selectionBox(points);
  const inside = points.filter(
    ({ x, y }) => x >= box.x[0] && x <= box.x[1] && y >= box.y[0] && y <= box.y[1],
  );
  const first = fitSurface(inside, fixed, 0);
  if (typeof first === 'string') return first;
  return fitSurface(
    inside.filter((point) => Math.abs(residualAt(first, point)) <= settings.outlierDb),
    fixed,
    0,
  );
}
