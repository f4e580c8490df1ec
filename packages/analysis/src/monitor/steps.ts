// Finds steps in a series by binary segmentation. Real series wander, so a step is weighed against the noise and
// the wander that the series itself shows.

import { median } from '../statistics.js';
import { differencesOf, noiseOf, type Sample, Stretches } from './samples.js';

export interface Step {
  /** Of the first sample at the new level. */
  index: number;
  size: number;
  error: number;
  /** The χ² about the two levels. */
  misfit: number;
  window: Window;
}

/** Samples compared on either side of a step: at most, and at least. */
const MAX_SIDE = 20;
const MIN_SIDE = 3;
/** Wander shows as samples this far apart differing more than neighbours do. */
const WANDER_LAG = 5;
/** Wander never parts two neighbours by this many times a sample's noise. */
const JUMP_SIGMAS = 8;
/** By chance, the ratio of two robust variances from n samples exceeds 1 by up to this over √n. */
const CHANCE_EXCESS = 6;

/** The variance of slow wander, beyond what chance alone would make of its estimate. */
function wanderOf(samples: readonly Sample[]): number {
  // In a shorter series most differences span its one step, which would pass for wander and so hide itself.
  if (samples.length <= 3 * WANDER_LAG) return 0;
  const chance = 1 + CHANCE_EXCESS / Math.sqrt(samples.length);
  const jumps = differencesOf(samples, 1);
  const noise = Math.max(noiseOf(jumps), median(samples.map(({ error }) => error)));
  const apart = differencesOf(samples, WANDER_LAG).filter((_, i) =>
    jumps.slice(i, i + WANDER_LAG).every((jump) => Math.abs(jump) < JUMP_SIGMAS * noise),
  );
  return Math.max(0, noiseOf(apart) ** 2 - chance * noise ** 2);
}

function strength({ size, error }: Step): number {
  return Math.abs(size) / error;
}

export interface StepLimits {
  minSize: number;
  /** From this size on, a step counts even if the new level lasts only a few samples. */
  largeSize: number;
  /** The least size, in errors. */
  sigmas: number;
}

/** The samples from `first` up to `end`. */
type Window = [first: number, end: number];

/**
 * The steps in a series, in order of time.
 *
 * @param despiked The same samples as `raw`, after `despike`.
 */
export function findSteps(
  raw: readonly Sample[],
  despiked: readonly Sample[],
  { minSize, largeSize, sigmas }: StepLimits,
): Step[] {
  const stretches = new Stretches(despiked);
  const wander = wanderOf(raw);
  const beatsDrift = ({ misfit, window }: Step): boolean => misfit < stretches.driftMisfit(...window);

  function stepAt(index: number, window: Window): Step {
    const [first, end] = window;
    const [before, after] = [stretches.level(first, index), stretches.level(index, end)];
    const misfit = before.misfit + after.misfit;
    const roughness = Math.max(1, misfit / Math.max(1, end - first - 2));
    const error = Math.sqrt(roughness * (before.variance + after.variance) + 2 * wander);
    return { index, size: after.value - before.value, error, misfit, window };
  }

  /** The step at `index` between the steps at `start` and `stop`, if it counts in the wide window or in the narrow. */
  function stepBetween(start: number, index: number, stop: number, isSharp = (_: Step) => true): Step | null {
    const within = (side: number, least: number): Step | null => {
      const step = stepAt(index, [Math.max(start, index - side), Math.min(stop, index + side)]);
      return Math.abs(step.size) >= least && strength(step) >= sigmas && isSharp(step) ? step : null;
    };
    return within(MAX_SIDE, minSize) ?? within(MIN_SIDE, largeSize);
  }

  /** The strongest step between two others splits their stretch, and the search goes on in both halves. */
  function search(start: number, stop: number): number[] {
    let best: Step | null = null;
    for (let index = start + MIN_SIDE; index <= stop - MIN_SIDE; index++) {
      const step = stepBetween(start, index, stop, beatsDrift);
      if (step && (!best || strength(step) > strength(best))) best = step;
    }
    if (!best) return [];
    // The date is the split that fits one fixed window best.
    const { window } = best;
    const splits = Array.from({ length: window[1] - window[0] - 1 }, (_, i) =>
      stepAt(window[0] + 1 + i, window),
    );
    const { index } = splits.reduce((a, b) => (b.misfit < a.misfit ? b : a));
    return [...search(start, index), index, ...search(index, stop)];
  }

  // Its neighbours narrow a step's window. One that then no longer counts is dropped, which widens theirs.
  const bounds = [0, ...search(0, despiked.length), despiked.length];
  for (;;) {
    const steps = bounds.slice(1, -1).map((index, i) => stepBetween(bounds[i], index, bounds[i + 2]));
    if (steps.every((step) => step !== null)) return steps;
    bounds.splice(steps.indexOf(null) + 1, 1);
  }
}
