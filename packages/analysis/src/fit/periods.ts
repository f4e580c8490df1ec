import type { TimedHit } from '../distinct.js';
import { firstWhere, median } from '../statistics.js';
import { DAY_MS, dayOf } from '../units.js';
import type { Period } from './types.js';

/** A period, which ends just before `endMs`, and the indexes of its hits, which end just before `to`. */
export interface Span {
  startMs: number;
  endMs: number;
  from: number;
  to: number;
}

/** 1970-01-01 was a Thursday. */
const DAYS_AFTER_MONDAY = 3;
const LONGEST_DAYS = { day: 1, week: 7, month: 31 };

function periodStart(timeMs: number, period: keyof typeof LONGEST_DAYS): number {
  const day = dayOf(timeMs);
  if (period === 'day') return day * DAY_MS;
  if (period === 'week') return (day - ((day + DAYS_AFTER_MONDAY) % 7)) * DAY_MS;
  return new Date(day * DAY_MS).setUTCDate(1);
}

/** The index of the first hit at or after a time. The hits are in order of time. */
export function firstFrom(hits: readonly TimedHit[], timeMs: number): number {
  return firstWhere(hits.length, (i) => hits[i].timeMs >= timeMs);
}

/** The whole days of the hits from an index on. */
export function spanFrom(hits: readonly TimedHit[], from: number): Span {
  const to = hits.length;
  return {
    startMs: dayOf(hits[from].timeMs) * DAY_MS,
    endMs: (dayOf(hits[to - 1].timeMs) + 1) * DAY_MS,
    from,
    to,
  };
}

/** The periods that hold a hit. */
export function spansOf(hits: readonly TimedHit[], period: Period): Span[] {
  if (period === 'all') return hits.length > 0 ? [spanFrom(hits, 0)] : [];
  const spans: Span[] = [];
  for (let from = 0; from < hits.length; ) {
    const startMs = periodStart(hits[from].timeMs, period);
    const endMs = periodStart(startMs + LONGEST_DAYS[period] * DAY_MS, period);
    const to = Math.max(from + 1, firstFrom(hits, endMs));
    spans.push({ startMs, endMs, from, to });
    from = to;
  }
  return spans;
}

/** The shortest period that typically holds `enough` hits. */
export function choosePeriod(hits: readonly TimedHit[], enough: number): Period {
  const suffices = (period: Period): boolean =>
    median(spansOf(hits, period).map(({ from, to }) => to - from)) >= enough;
  return (['day', 'week', 'month'] as const).find(suffices) ?? 'all';
}
