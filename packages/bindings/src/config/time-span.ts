// The times that bound a selection or an entry, as people type them.

import { DAY_MS, dayOf, SunhitError, utcMs } from '@sunhit/analysis';
import { readDate, readTime } from '../tables/times.js';

/** A year, a month or a day ends just before `endMs`. An instant starts and ends at once. */
export interface TimeSpan {
  startMs: number;
  endMs: number;
}

export const TIME_FORMS = '2024-03-31, 20240331, 2024-03, 2024, 2024-03-31T12:00Z, 60d (days ago) or now';

function spanFrom(startMs: number, lengthMs: number): TimeSpan | null {
  return Number.isNaN(startMs) ? null : { startMs, endMs: startMs + lengthMs };
}

/** NaN where the reader refuses the text. */
function timeBy(read: typeof readDate, text: string): number {
  try {
    return read(text, 'the date');
  } catch (error) {
    if (error instanceof SunhitError) return Number.NaN;
    throw error;
  }
}

/** A year, month, day or instant in UTC; null if the text is none. */
export function calendarSpan(text: string): TimeSpan | null {
  const [, year, month] = /^(\d{4})(?:[-/.]?(\d\d)|[-/.](\d))?$/.exec(text)?.filter(Boolean) ?? [];
  if (year) {
    const startMs = utcMs(Number(year), Number(month ?? 1), 1);
    return spanFrom(startMs, Date.UTC(Number(year), Number(month ?? 12)) - startMs);
  }
  return spanFrom(timeBy(readTime, text), 0) ?? spanFrom(timeBy(readDate, text), DAY_MS);
}

/** As `calendarSpan`, or the day so many days ago, as in `60d`, or `now`. */
export function timeSpan(given: string): TimeSpan | null {
  const text = given.trim();
  if (text === 'now') return spanFrom(Date.now(), 0);
  if (/^\d{1,4}d$/.test(text))
    return spanFrom((dayOf(Date.now()) - Number.parseInt(text, 10)) * DAY_MS, DAY_MS);
  return calendarSpan(text);
}
