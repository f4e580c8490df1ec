// What a surface's residuals say of its precision. The surface must have converged.

import { BX, BY, FIRST_LEVEL } from './equations.js';
import { curvatureOf, type Offset } from './image.js';
import { countRising } from './points.js';
import type { Estimate } from './prior.js';
import { project } from './projection.js';
import type { FitSettings } from './settings.js';
import type { Surface } from './surface.js';

export function rmsOf(surface: Surface): number {
  const count = surface.members.length;
  const { residual } = project(surface, surface);
  let sum = 0;
  for (let k = 0; k < count; k++) sum += residual[k] * residual[k];
  return Math.sqrt(sum / count);
}

function errorOf({ equations, noiseScale }: Surface, term: number): number {
  return noiseScale * Math.sqrt(equations.covariance(term));
}

export function biasErrorsOf(surface: Surface): Offset {
  return {
    x: errorOf(surface, BX) / (-2 * curvatureOf(surface.widths.azimuth)),
    y: errorOf(surface, BY) / (-2 * curvatureOf(surface.widths.elevation)),
  };
}

export function peakErrorOf(surface: Surface, group: number): number {
  return errorOf(surface, FIRST_LEVEL + surface.groups.indexOf(group));
}

/** The surface's own split, if sunrise and sunset each have half of `minHits` and together determine it. */
export function measuredSplitOf(
  surface: Surface,
  axis: keyof Offset,
  settings: FitSettings,
): Estimate | null {
  const { members, ownSplit } = surface;
  const rising = countRising(surface);
  const isSeenTwice = Math.min(rising, members.length - rising) >= settings.minHits / 2;
  return isSeenTwice && ownSplit && ownSplit[axis].error <= settings.maxBiasError ? ownSplit[axis] : null;
}
