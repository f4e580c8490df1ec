// Finds step changes in a series of estimates. Real series scatter more than their formal errors say,
// and they wander, so a step is weighed against the noise that the series itself shows.

import { dot } from '../fit/regression.js';
import { median, robustSd } from '../statistics.js';

export interface Sample {
  /** The start and the end of the estimate's period. */
  timeMs: number;
  endMs: number;
  value: number;
  error: number;
}

export interface Step {
  /** Of the first sample at the new level. */
  index: number;
  size: number;
  error: number;
}

/** Samples compared on either side of a step: at most, and at least. */
const WINDOW = 20;
export const MIN_SIDE = 3;
/** Wander shows as samples this far apart differing more than neighbours do. */
const WANDER_LAG = 5;
/** Wander never parts two neighbours by this many times a sample's noise. */
const JUMP_SIGMAS = 8;
const SPIKE_SIGMAS = 3.5;

function differencesOf(samples: readonly Sample[], lag: number): number[] {
  return samples.slice(lag).map(({ value }, i) => value - samples[i].value);
}

/** The noise of one sample, from differences between samples. A few steps among them hardly affect it. */
function noiseOf(differences: number[]): number {
  return differences.length < 3 ? 0 : robustSd(differences) / Math.SQRT2;
}

/** Raises errors to the scatter, and pulls in lone spikes. A running median leaves steps where they are. */
export function despike(samples: readonly Sample[]): Sample[] {
  // Formal errors from a few dozen hits are noisy themselves: none may claim much more weight than is typical.
  const typical = median(samples.map(({ error }) => error));
  const excess = Math.max(0, noiseOf(differencesOf(samples, 1)) ** 2 - typical ** 2);
  return samples.map((sample, i) => {
    const error = Math.max(Math.sqrt(Math.max(sample.error, typical) ** 2 + excess), 1e-4);
    const first = Math.max(0, Math.min(i - 2, samples.length - 5));
    const local = median(samples.slice(first, first + 5).map(({ value }) => value));
    const isSpike = Math.abs(sample.value - local) > SPIKE_SIGMAS * error;
    return { ...sample, value: isSpike ? local : sample.value, error };
  });
}

/** The weighted mean, its variance, and the χ² about it. */
export function pooled(samples: readonly Sample[]): { value: number; variance: number; misfit: number } {
  let weights = 0;
  let sum = 0;
  let squares = 0;
  for (const { value, error } of samples) {
    const weight = 1 / (error * error);
    weights += weight;
    sum += weight * value;
    squares += weight * value * value;
  }
  return { value: sum / weights, variance: 1 / weights, misfit: squares - (sum * sum) / weights };
}

/** The χ² about a straight line. */
function driftMisfit(samples: readonly Sample[]): number {
  const level = pooled(samples);
  const centre = pooled(samples.map((sample, i) => ({ ...sample, value: i }))).value;
  const places = samples.map(({ error }, i) => (i - centre) / error);
  const values = samples.map(({ value, error }) => (value - level.value) / error);
  return level.misfit - dot(places, values) ** 2 / dot(places, places);
}

/** The variance of slow wander, beyond what chance alone would make of its estimate. */
function wanderOf(samples: readonly Sample[]): number {
  const chance = 1 + 6 / Math.sqrt(samples.length);
  const jumps = differencesOf(samples, 1);
  const noise = Math.max(noiseOf(jumps), median(samples.map(({ error }) => error)));
  // In a short series, most differences span its step, which would pass for wander and so hide itself.
  const apart = differencesOf(samples, WANDER_LAG).filter((_, i) =>
    jumps.slice(i, i + WANDER_LAG).every((jump) => Math.abs(jump) < JUMP_SIGMAS * noise),
  );
  return Math.max(0, noiseOf(apart) ** 2 - chance * noise ** 2);
}

/** The step at `index`, within the stretch from `first` up to `end`. */
function stepAt(
  samples: Sample[],
  first: number,
  index: number,
  end: number,
  wander: number,
): Step & { misfit: number } {
  const before = pooled(samples.slice(first, index));
  const after = pooled(samples.slice(index, end));
  const misfit = before.misfit + after.misfit;
  const roughness = Math.max(1, misfit / (end - first - 2));
  const error = Math.sqrt(roughness * (before.variance + after.variance) + 2 * wander);
  return { index, size: after.value - before.value, error, misfit };
}

/** Steps of at least `minSize` and `sigmas` times their error, in order of time. */
export function findSteps(
  series: readonly Sample[],
  samples: Sample[],
  minSize: number,
  sigmas: number,
): Step[] {
  const wander = wanderOf(series);
  const strength = ({ size, error }: Step): number => Math.abs(size) / error;

  /** The strongest step between two others splits their stretch for the search to go on in both halves. */
  function search(start: number, stop: number): number[] {
    let best: Step | null = null;
    for (let index = start + MIN_SIDE; index <= stop - MIN_SIDE; index++) {
      const [first, end] = [Math.max(start, index - WINDOW), Math.min(stop, index + WINDOW)];
      const step = stepAt(samples, first, index, end, wander);
      if (Math.abs(step.size) < minSize || strength(step) < sigmas) continue;
      if (best && strength(step) <= strength(best)) continue;
      if (step.misfit < driftMisfit(samples.slice(first, end))) best = step;
    }
    if (!best) return [];
    // The date is the split that fits one fixed window best.
    const [first, end] = [Math.max(start, best.index - WINDOW), Math.min(stop, best.index + WINDOW)];
    const splits = Array.from({ length: end - first - 1 }, (_, i) =>
      stepAt(samples, first, first + 1 + i, end, 0),
    );
    const { index } = splits.reduce((a, b) => (b.misfit < a.misfit ? b : a));
    return [...search(start, index), index, ...search(index, stop)];
  }

  const bounds = [0, ...search(0, samples.length), samples.length];
  return bounds
    .slice(1, -1)
    .map((index, i) =>
      stepAt(
        samples,
        Math.max(bounds[i], index - WINDOW),
        index,
        Math.min(bounds[i + 2], index + WINDOW),
        wander,
      ),
    )
    .filter(({ size }) => Math.abs(size) >= minSize)
    .map(({ index, size, error }) => ({ index, size, error }));
}
