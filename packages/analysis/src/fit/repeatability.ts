// How far a repeat of a measurement falls. The residuals cannot show what all hits of a day have in common:
// the day's refraction, the sun's face, the antenna's temperature. The radar's other days show it.

import { median, quantile } from '../statistics.js';
import type { Estimates, Measurement } from './estimates.js';
import type { Estimate } from './prior.js';

export type Quantity = keyof Estimates;

/** A day's measurement. Days are counted from 1970. */
export interface Daily {
  day: number;
  measurement: Measurement;
}

/** The standard deviation that a day adds, in degrees or dB, for a radar without a history. */
const TYPICAL_DAILY_SD: Record<Quantity, number> = {
  azimuthBias: 0.014,
  elevationBias: 0.01,
  azimuthWidth: 0.018,
  elevationWidth: 0.005,
  azimuthRiseMinusSet: 0.015,
  elevationRiseMinusSet: 0.015,
  zdr: 0.02,
  level: 0.1,
};
/** Such a radar's day also adds this share of the variance that its residuals imply. */
const TYPICAL_IMPLIED_SHARE = 0.35;
/** The typical value counts as much as this many pairs of the radar's own days. */
const TYPICAL_WEIGHT = 8;
const MAX_PAIR_GAP_DAYS = 3;
/**
 * The daily part is the least for which 80 % of the pairs of days agree within 1.3 errors, and 92 % within 1.85.
 * Quantiles ignore steps; the second needs many pairs for that.
 */
const AGREEMENTS = [
  { share: 0.8, errors: 1.3, minPairs: 6 },
  { share: 0.92, errors: 1.85, minPairs: 50 },
];
/** A day is taken to lie no further than this many errors from the median of the five days around it. */
const WINSOR_ERRORS = 3;
/** However slowly a value drifts, a period counts as this many independent days. */
const LEAST_INDEPENDENT_DAYS = 3;

/** This share of the daily part lasts for weeks, so more days do not lessen it. */
const LASTING_SHARE = 0.1;

function isComparable(name: Quantity, a: Measurement, b: Measurement): boolean {
  return name !== 'level' || a.scale === b.scale;
}

/** The variance that each day adds to a quantity, beyond what its residuals imply. */
export function dailyVariance(days: readonly Daily[], name: Quantity): number {
  const pairs: [Estimate, Estimate][] = [];
  for (let i = 1; i < days.length; i++) {
    const [before, after] = [days[i - 1].measurement, days[i].measurement];
    const [a, b] = [before.estimates[name], after.estimates[name]];
    const isNext = days[i].day - days[i - 1].day <= MAX_PAIR_GAP_DAYS;
    if (a && b && isNext && isComparable(name, before, after)) pairs.push([a, b]);
  }
  const implied = median(days.flatMap(({ measurement }) => measurement.estimates[name]?.error ?? [])) || 0;
  const typical = TYPICAL_DAILY_SD[name] ** 2 + TYPICAL_IMPLIED_SHARE * implied ** 2;
  const needed = AGREEMENTS.filter(({ minPairs }) => pairs.length >= minPairs).map(({ share, errors }) =>
    quantile(
      pairs.map(([a, b]) => (((a.value - b.value) / errors) ** 2 - a.error ** 2 - b.error ** 2) / 2),
      share,
    ),
  );
  if (needed.length === 0) return typical;
  return (pairs.length * Math.max(0, ...needed) + TYPICAL_WEIGHT * typical) / (pairs.length + TYPICAL_WEIGHT);
}

/**
 * The variance of the weighted mean of a series. Days that resemble their neighbours count as fewer,
 * n (1 − ρ)/(1 + ρ) for the lag-one autocorrelation ρ, so a drift or a step within a period widens its error.
 */
function varianceOfMean(series: readonly Estimate[]): number {
  if (series.length < 2) return 0;
  const raw = series.map(({ value }) => value);
  const values = series.map(({ value, error }, i) => {
    const usual = median(raw.slice(Math.max(0, i - 2), i + 3));
    return Math.min(Math.max(value, usual - WINSOR_ERRORS * error), usual + WINSOR_ERRORS * error);
  });
  const weights = series.map(({ error }) => error ** -2);
  const total = weights.reduce((sum, weight) => sum + weight);
  const centre = values.reduce((sum, value, i) => sum + weights[i] * value, 0) / total;
  const pulls = values.map((value, i) => (weights[i] * (value - centre)) / total);
  const squares = pulls.reduce((sum, pull) => sum + pull * pull, 0);
  const products = pulls.reduce((sum, pull, i) => sum + pull * (pulls[i - 1] ?? 0), 0);
  const rho = Math.max(0, products / squares || 0);
  const count = series.length;
  const inflation = Math.min((1 + rho) / (1 - rho), Math.max(1, count / LEAST_INDEPENDENT_DAYS));
  return (squares * inflation * count) / (count - 1);
}

/** Gives the variance to add to that which a period's residuals imply. */
export type AddedVariance = (name: Quantity) => number;

/**
 * @param days The radar's daily measurements.
 * @returns For a measurement that rests on the days from `firstDay` to `lastDay`, of which `count` gave hits.
 */
export function repeatability(
  days: readonly Daily[],
): (measurement: Measurement, firstDay: number, lastDay: number, count: number) => AddedVariance {
  const names = Object.keys(TYPICAL_DAILY_SD) as Quantity[];
  const daily = Object.fromEntries(names.map((name) => [name, dailyVariance(days, name)]));
  return (measurement, firstDay, lastDay, count) => {
    if (count === 1) return (name) => daily[name];
    const within = days.filter(({ day }) => day >= firstDay && day <= lastDay);
    return (name) => {
      const series = within.flatMap(({ measurement: ofDay }) => {
        const estimate = isComparable(name, ofDay, measurement) && ofDay.estimates[name];
        return estimate ? { value: estimate.value, error: Math.sqrt(estimate.error ** 2 + daily[name]) } : [];
      });
      const implied = (measurement.estimates[name]?.error ?? 0) ** 2;
      return Math.max(daily[name] / count, varianceOfMean(series) - implied) + LASTING_SHARE * daily[name];
    };
  };
}
