// When a series came to its present level, and whether that was recently.

import { difference, levelOf, PRESENT_FITS } from './level.js';
import type { History } from './present.js';
import { dateOf } from './quantities.js';
import type { Sample } from './samples.js';
import type { Change } from './types.js';

/** Where the run of samples on the far side of `threshold` began: the start that puts most of them there (CUSUM). */
export function onsetOf(samples: readonly Sample[], sign: number, threshold: number): number {
  let onset = samples.length - 1;
  for (let i = onset, sum = 0, most = 0; i >= 0; i--) {
    sum += Math.sign(sign * (samples[i].value - threshold));
    if (sum > most) [most, onset] = [sum, i];
  }
  return samples[onset].timeMs;
}

/**
 * The largest change that led to the present level within the recent time, if it exceeds `minSize`.
 * Comparing levels finds a fast drift and a staircase as well as one step.
 */
export function recentChangeOf(
  { samples, steps, present, recentMs }: History,
  minSize: number,
  sigmas: number,
): Change | null {
  const firstRecent = samples.findIndex(({ timeMs }) => timeMs >= recentMs);
  const firstPresent = samples.indexOf(present.samples[0]);
  const ends = [firstRecent, firstPresent, ...steps.map(({ index }) => index)].filter(
    (end) => end > 0 && end >= firstRecent && end <= firstPresent,
  );
  const changes = ends.map((end) => {
    const start = Math.max(steps.findLast(({ index }) => index < end)?.index ?? 0, end - PRESENT_FITS);
    return difference(present, levelOf(samples.slice(start, end)));
  });
  const [largest] = changes
    .filter(({ value, error }) => Math.abs(value) > Math.max(minSize, sigmas * error))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  if (!largest) return null;
  const halfway = present.value - largest.value / 2;
  return { ...largest, date: dateOf(onsetOf(samples.slice(firstRecent), Math.sign(largest.value), halfway)) };
}
