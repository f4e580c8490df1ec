import { utcMs } from '@sunhit/analysis';

/** ISO 8601 and the looser dates of UDUNITS: "2020-02-05T10:08:25Z", "2020-2-5 10:08:25 0:00", a bare date. */
const TIME =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-]?)(\d\d?)(?::?(\d\d))?)?$/i;

/** Milliseconds since 1970, or NaN. A time without a zone is UTC. */
export function parseTime(text: string | undefined): number {
  const parts = TIME.exec(text?.trim() ?? '');
  if (!parts) return Number.NaN;
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = parts
    .slice(1)
    .map((part) => Number(part ?? 0));
  const zoneMs = (parts[7] === '-' ? -60_000 : 60_000) * (60 * zoneHours + zoneMinutes);
  return utcMs(year, month, day, hour, minute, second) - zoneMs;
}
