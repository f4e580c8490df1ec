// Files with message 1 hold no coverage pattern, only its number. That bounds where and when the volume was measured.

import { type Cut, ELEVATION_STRAY } from './cut.js';
import type { Radial } from './radial.js';

const CLEAR_AIR = { patterns: [31, 32], topElevation: 4.5 };
const PRECIPITATION = { patterns: [11, 12, 21, 121, 211, 212, 221], topElevation: 19.5 };
/** The slowest of them takes ten minutes. */
const LONGEST_VOLUME_MS = 15 * 60_000;

/**
 * One cut that stands for the whole volume of this first radial, or undefined if its pattern is not known.
 * @param readWhole Is called when radials are asked for.
 */
export function envelopeCut({ pattern = 0, timeMs }: Radial, readWhole: () => never): Cut | undefined {
  const kind = [CLEAR_AIR, PRECIPITATION].find(({ patterns }) => patterns.includes(pattern));
  if (!kind) return undefined;
  const extent = {
    lowestElevation: -ELEVATION_STRAY,
    highestElevation: kind.topElevation + ELEVATION_STRAY,
    earliestMs: timeMs,
    latestMs: timeMs + LONGEST_VOLUME_MS,
  };
  return {
    number: 1,
    elevation: kind.topElevation,
    plan: undefined,
    extent,
    near: readWhole,
    some: readWhole,
    all: readWhole,
  };
}
