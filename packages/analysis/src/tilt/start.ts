// What the fit of a lean starts from: the days to use, the known steps, and a first image of the sun.

import type { TimedHit } from '../distinct.js';
import { NO_OFFSET } from '../fit/image.js';
import { WHITE_NOISE } from '../fit/noise.js';
import { spansOf } from '../fit/periods.js';
import { indexRange, type Points, type Sample } from '../fit/points.js';
import type { FitSettings } from '../fit/settings.js';
import { solve } from '../fit/solve.js';
import type { Surface } from '../fit/surface.js';
import { dot, mean, thin } from '../statistics.js';
import { RAD } from '../units.js';
import type { PointingStep } from './model.js';
import type { KnownChange } from './types.js';

const MAX_FIRST_FIT_HITS = 1000;
/** More add nothing that the weeks' own scatter does not drown, so then only every second or third day is taken. */
const MAX_HITS = 20_000;
const MAX_STEPS = 12;

export function everyFewDays(hits: readonly TimedHit[]): readonly TimedHit[] {
  const stride = Math.ceil(hits.length / MAX_HITS);
  if (stride === 1) return hits;
  const days = spansOf(hits, 'day').filter((_, index) => index % stride === 0);
  return days.flatMap(({ from, to }) => hits.slice(from, to));
}

/** The spread of the hits' azimuths on the unit circle, across the line along which it is greatest. */
export function azimuthSpread({ points, members }: Sample): number {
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

/** The largest steps in pointing, which get a parameter each. */
export function pointingSteps(changes: readonly KnownChange[]): PointingStep[] {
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
export function firstFit(
  points: Points,
  steps: readonly PointingStep[],
  settings: FitSettings,
): Surface | null {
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
