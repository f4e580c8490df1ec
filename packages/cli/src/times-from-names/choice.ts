// Whether to open a file, from all the readings of its name.

import { DAY_MS } from '@sunhit/analysis';
import type { Found } from '../files/found.js';
import { CONFIRMATIONS, type Series } from './series.js';

/** One night file in so many is opened all the same, and at least one file of each day. */
const SAMPLE = 32;

export interface Dated {
  series: Series;
  timeMs: number;
}

/** By every reading that the contents have borne out. */
export function isDark(dated: Dated[], searchWindow: number): boolean {
  const trusted = dated.filter(({ series }) => series.isTrusted);
  return trusted.length > 0 && trusted.every(({ series, timeMs }) => series.isDark(timeMs, searchWindow));
}

/** The first files of a series are being scanned, and their outcomes will tell what to do with this one. */
export function isUndecided(dated: Dated[]): boolean {
  const isAwaited = ({ series: { disagreement, opened, answered } }: Dated): boolean =>
    !disagreement && opened === CONFIRMATIONS && answered < opened;
  return !dated.some(({ series }) => series.isTrusted) && dated.some(isAwaited);
}

export function isSample(dated: Dated[]): boolean {
  return dated.some(
    ({ series, timeMs }) =>
      series.isTrusted &&
      (series.skippedInARow >= SAMPLE - 1 || Math.abs(timeMs - series.lastOpenedMs) > DAY_MS),
  );
}

/** Notes that a file goes to be scanned. */
export function opening(found: Found, dated: Dated[]): Found {
  for (const { series, timeMs } of dated) {
    series.opened++;
    series.skippedInARow = 0;
    series.lastOpenedMs = timeMs;
  }
  return found;
}
