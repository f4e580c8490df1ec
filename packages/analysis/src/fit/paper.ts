// The selection of hits in Huuskonen et al. (2016), section 2.

import { quantile } from '../statistics.js';
import { NO_OFFSET, type Offset } from './image.js';
import type { Sample } from './points.js';
import { project } from './projection.js';
import type { FitSettings } from './settings.js';
import { fitSurface, type Model, type NoSurface, type Surface } from './surface.js';

export type Limits = [low: number, high: number];

/** Eq. 8: twice the span between the quantiles that lie one standard deviation from the median. */
function limits(values: number[]): Limits {
  const low = quantile(values, 0.16);
  const high = quantile(values, 0.84);
  return [(high + low) / 2 - (high - low), (high + low) / 2 + (high - low)];
}

export function selectionBox(places: readonly Offset[]): { x: Limits; y: Limits } {
  return { x: limits(places.map(({ x }) => x)), y: limits(places.map(({ y }) => y)) };
}

/** The box, a fit, a cut at a fixed distance from it, and a second fit. */
export function fitAsPublished(sample: Sample, model: Model, settings: FitSettings): Surface | NoSurface {
  const { points } = sample;
  const { x, y } = points;
  const box = selectionBox(sample.members.map((i) => ({ x: x[i], y: y[i] })));
  const inside = sample.members.filter(
    (i) => x[i] >= box.x[0] && x[i] <= box.x[1] && y[i] >= box.y[0] && y[i] <= box.y[1],
  );
  // The paper's model is linear, so any start gives the same fit.
  const start = { x: 0, y: 0, split: NO_OFFSET, widths: points.expectedWidths, peaks: [] };
  const first = fitSurface({ points, members: inside }, start, model);
  if (typeof first === 'string') return first;
  const { residual } = project(first, first);
  const members = inside.filter((_, k) => Math.abs(residual[k]) <= settings.outlierDb);
  const second = fitSurface({ points, members }, first, model);
  // Once more about its own centre, where the errors are taken.
  return typeof second === 'string' ? second : fitSurface(second, second, model);
}
