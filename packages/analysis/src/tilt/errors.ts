// The errors of a lean. Pointing wanders for weeks, and more hits do not average that away.

import { dot, groupBy, mean } from '../statistics.js';
import { type LeanFit, solveLean, summed } from './model.js';
import type { Agreement } from './sectors.js';

/** Fewer weeks do not show their own scatter. */
const MIN_WEEKS = 8;

/** Gives the error of a weighted sum of the first parameters. */
export type ErrorOf = (weights: readonly number[]) => number;

/**
 * The greater of the error that the residuals imply and that of a jackknife which leaves out one week at a time,
 * and on top of that what the sectors' misfit adds, and `timingError`, the degrees by which guessed times may move the sun.
 */
export function errorFunction(
  { parameters, days }: LeanFit,
  agreement: Agreement,
  timingError: number,
): ErrorOf {
  const count = parameters.length;
  const weeks = [...groupBy(days, ({ day }) => Math.floor(day / 7)).values()].map((week) =>
    summed(
      week.map(({ equations }) => equations),
      count,
    ),
  );
  const all = solveLean(weeks, count);
  const others =
    weeks.length < MIN_WEEKS ? [] : weeks.map((_, left) => solveLean(weeks.toSpliced(left, 1), count));
  const degreesOfFreedom = days.reduce((sum, { used }) => sum + used.length - 1, -count);
  return (weights) => {
    if (!all || others.includes(null) || degreesOfFreedom < 1) return Number.POSITIVE_INFINITY;
    const implied = (all.misfit / degreesOfFreedom) * all.varianceOf(weights);
    const values = others.map((other) =>
      weights.reduce((sum, weight, term) => sum + weight * (other?.coefficient(term) ?? 0), 0),
    );
    const centre = mean(values);
    const jackknife = (values.length - 1) * mean(values.map((value) => (value - centre) ** 2));
    return Math.sqrt(
      Math.max(implied, jackknife || 0) +
        agreement.varianceOf(weights) +
        timingError ** 2 * dot(weights, weights),
    );
  };
}
