// The fits that a radar is judged on. They depend on its hits alone, and not on the period that a user asked for.

import type { PeriodFit } from '../fit/period-fit.js';
import type { RadarFitter } from '../fit/radar.js';
import type { Period } from '../fit/types.js';

/** A period is long enough once this share of its fits have estimates. */
const ENOUGH_SHARE = 0.6;

function goodShare(periods: readonly PeriodFit[]): number {
  return periods.filter(({ fit }) => fit.status === 'ok').length / periods.length;
}

/** The fits of the shortest period that mostly gives estimates: the sooner a fit, the sooner a fault is found. */
export function watchedFits(fitter: RadarFitter): PeriodFit[] {
  const tried: PeriodFit[][] = [];
  for (const period of ['day', 'week', 'month'] satisfies Period[]) {
    const periods = [...fitter.periods(period)];
    if (goodShare(periods) >= ENOUGH_SHARE) return periods;
    tried.push(periods);
  }
  // A radar that has lost the sun for much of the time gains nothing from a longer period.
  const best = Math.max(...tried.map(goodShare));
  return tried.find((periods) => goodShare(periods) > ENOUGH_SHARE * best) ?? [...fitter.periods('all')];
}

/** Where two or more of the latest periods have no estimates, one fit of all their hits, if that has. */
export function pooledTail(fitter: RadarFitter, periods: readonly PeriodFit[]): PeriodFit | null {
  const first = periods.findLastIndex(({ fit }) => fit.status === 'ok') + 1;
  if (first > periods.length - 2) return null;
  const tail = fitter.since(Date.parse(periods[first].fit.start));
  return tail.fit.status === 'ok' ? tail : null;
}
