// Terms that a period's hits determine poorly are drawn towards the radar's usual values (empirical Bayes).

import type { Offset } from './image.js';
import { NormalEquations } from './least-squares.js';

export interface Estimate {
  value: number;
  error: number;
}

/** A quantity in azimuth and in elevation. */
export type EstimatePair = Record<keyof Offset, Estimate>;

/** What is usual for two coefficients, and how far they stray from it. */
export interface Prior {
  mean: Offset;
  sd: Offset;
}

/** A coefficient that is further than so many of its errors from the usual one has really changed. */
const CHANCE_ERRORS = 2.5;

/** What the rows alone say of the unsolved terms `first` and `first + 1`; null if they leave them open. */
export function ownEstimates(equations: NormalEquations, first: number): EstimatePair | null {
  const pair = new NormalEquations(2);
  pair.addShared(equations, [first, first + 1]);
  if (!pair.solveAll()) return null;
  return {
    x: { value: pair.coefficient(0), error: Math.sqrt(pair.covariance(0)) },
    y: { value: pair.coefficient(1), error: Math.sqrt(pair.covariance(1)) },
  };
}

function widenedSd(mean: number, sd: number, own: Estimate | undefined): number {
  const change = own ? (own.value - mean) ** 2 - (CHANCE_ERRORS * own.error) ** 2 : 0;
  return Math.sqrt(sd * sd + Math.max(0, change));
}

/** Adds a prior on two terms. It widens as far as their `own` estimates contradict it, so a real change shows in full. */
export function addYieldingPrior(
  equations: NormalEquations,
  first: number,
  { mean, sd }: Prior,
  own: EstimatePair | null,
): void {
  equations.addPrior(first, mean.x, widenedSd(mean.x, sd.x, own?.x));
  equations.addPrior(first + 1, mean.y, widenedSd(mean.y, sd.y, own?.y));
}
