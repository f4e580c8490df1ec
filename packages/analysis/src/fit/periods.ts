import type { TimedHit } from '../distinct.js';
import { groupBy, median } from '../statistics.js';
import { DAY_MS, dayOf } from '../units.js';
import type { Period } from './types.js';

export interface Span {
  startMs: number;
  endMs: number;
}

/** 1970-01-01 was a Thursday. */
const DAYS_AFTER_MONDAY = 3;

function periodStart(timeMs: number, period: Period): number {
  const day = dayOf(timeMs);
  if (period === 'all') return 0;
  if (period === 'day') return day * DAY_MS;
  if (period === 'week') return (day - ((day + DAYS_AFTER_MONDAY) % 7)) * DAY_MS;
  return new Date(day * DAY_MS).setUTCDate(1);
}

export function byPeriod<Item extends TimedHit>(items: readonly Item[], period: Period): Map<number, Item[]> {
  return groupBy(items, ({ timeMs }) => periodStart(timeMs, period));
}

/** The bounds of the period that holds these hits, which are in order of time. `all` is their whole days. */
export function spanOf(hits: readonly TimedHit[], period: Period): Span {
  if (period === 'all') {
    return {
      startMs: dayOf(hits[0].timeMs) * DAY_MS,
      endMs: (dayOf(hits[hits.length - 1].timeMs) + 1) * DAY_MS,
    };
  }
  const startMs = periodStart(hits[0].timeMs, period);
  const longestDays = { day: 1, week: 7, month: 31 }[period];
  return { startMs, endMs: periodStart(startMs + longestDays * DAY_MS, period) };
}

/** The shortest period that typically holds `enough` hits. */
export function choosePeriod(hits: readonly TimedHit[], enough: number): Period {
  const suffices = (period: Period): boolean =>
    median([...byPeriod(hits, period).values()].map(({ length }) => length)) >= enough;
  return (['day', 'week', 'month'] as const).find(suffices) ?? 'all';
}
