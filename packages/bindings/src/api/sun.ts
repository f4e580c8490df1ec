import { type Hit, messageOf, type Site, SunhitError, type SunPosition, sunAt } from '@sunhit/analysis';
import { readTime } from '../tables/times.js';
import { checkRange, checkSite, TIMES_MS } from './argument-checks.js';

function millisecondsOf(time: Date | number | string): number {
  if (typeof time !== 'string') return Number(time);
  try {
    return readTime(time, 'The time');
  } catch (error) {
    throw new SunhitError('invalid-argument', `${messageOf(error)}.`);
  }
}

/**
 * Where the sun stands, seen from a site. `sunPosition(hit, hit.time)` works for a hit that has a site.
 *
 * @param time A Date, milliseconds since 1970, or ISO 8601 text, which is UTC unless it gives a zone.
 * @throws SunhitError `invalid-argument` for a site or time that is missing or out of range.
 */
export function sunPosition(
  site: Site | Pick<Hit, 'latitude' | 'longitude'>,
  time: Date | number | string,
): SunPosition {
  checkSite(site as Site);
  const timeMs = millisecondsOf(time);
  checkRange('The time in milliseconds', timeMs, ...TIMES_MS);
  return sunAt(site as Site, timeMs);
}
