// Sweeps that the antenna makes alike. A hit does not hold the antenna's speed, but its sweep's kind implies it.

import type { Points } from './points.js';

/** Elevations count as one within this many degrees. */
const ELEVATION_STEP = 0.5;
/** Only NEXRAD's batch cuts have narrower rays than this. Their width differs from one scan pattern to the next. */
const BATCH_RAY_WIDTH = 0.4;
/** A sweep this close to a batch cut is taken to be of the same scan pattern. */
const SAME_PATTERN_MS = 15 * 60_000;

/** For each point the nearest in time that is of a batch cut, or −1. */
function nearestBatchCuts({ hits }: Points): Int32Array {
  const nearest = new Int32Array(hits.length).fill(-1);
  const gapMs = (i: number, other: number): number =>
    other < 0 ? SAME_PATTERN_MS : Math.abs(hits[other].timeMs - hits[i].timeMs);
  for (const step of [1, -1]) {
    for (let i = step > 0 ? 0 : hits.length - 1, last = -1; i >= 0 && i < hits.length; i += step) {
      if (hits[i].hit.rayWidth < BATCH_RAY_WIDTH) last = i;
      if (gapMs(i, last) < gapMs(i, nearest[i])) nearest[i] = last;
    }
  }
  return nearest;
}

/** Numbers the points' sweeps from 0 by elevation, ray width, level group and, where it shows, scan pattern. */
export function sweepKinds(points: Points): Int32Array {
  const { hits, group, sweep } = points;
  const elevationOf = (i: number): number => Math.round(hits[i].hit.elevation / ELEVATION_STEP);
  const widthOf = (i: number): number => Math.round(100 * hits[i].hit.rayWidth);
  const batchCuts = nearestBatchCuts(points);
  const numbers = new Map<number, number>();
  const kinds = new Int32Array(hits.length);
  for (let i = 0; i < hits.length; i++) {
    if (sweep[i] < i) {
      kinds[i] = kinds[sweep[i]];
      continue;
    }
    const batch = batchCuts[i];
    const pattern = batch < 0 ? 0 : 100 * elevationOf(batch) + widthOf(batch);
    const key = ((group[i] * 500 + widthOf(i)) * 200 + elevationOf(i)) * 20_000 + pattern;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    kinds[i] = numbers.get(key) as number;
  }
  return kinds;
}
