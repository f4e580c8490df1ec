// Dates and times in tables, as programs, spreadsheets and people write them.

import { utcMs } from '@sunhit/analysis';
import { invalid } from './cells.js';

const YEAR_FIRST = /^(\d{4})(?:[-/.](\d\d?)[-/.](\d\d?)\.?|(\d\d)(\d\d))/;
/** Everywhere that dates are written with points, the day comes before the month. */
const DAY_FIRST = /^(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)\.?(?!\d)/;
const NAMED_MONTH = /^(?:(\d\d?)[ -]([a-z]{3})[a-z]*|([a-z]{3})[a-z]* (\d\d?),?)[ -](\d{4}|\d\d)(?!\d)/i;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** Finnish and Danish spreadsheets write 3.25.19 for 03:25:19. */
const CLOCK =
  /^(?:(\d\d?)[:.](\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?|(\d\d)(\d\d)(\d\d(?:\.\d+)?)?)(?:\s*([ap])m)?/i;
const ZONE = /^\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?$/i;
/** A two-digit year from this one on is of the 20th century. */
const PIVOT_YEAR = 70;

/** Times since 1970 in s, ms, µs and ns. Between these years, the size of the number tells its unit. */
const EPOCH_UNITS_PER_MS = [1e-3, 1, 1e3, 1e6];
const EPOCH_RANGE_MS = [Date.UTC(1990, 0), Date.UTC(2100, 0)];
/** Spreadsheets count days from 1900, or from 1904, so the number alone does not tell the date. */
const SERIAL_DAY = /^[2-6]\d{4}([.,]\d+)?$/;

const EXAMPLE = 'write it as 2024-03-31T05:42:10Z';

interface Split {
  year: string;
  month: string | number;
  day: string;
  /** Of the date's text. */
  length: number;
}

function dateIn(text: string): Split | null {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return { year: iso[1], month: iso[2] ?? iso[4], day: iso[3] ?? iso[5], length: iso[0].length };
  const dotted = DAY_FIRST.exec(text);
  if (dotted) return { year: dotted[3], month: dotted[2], day: dotted[1], length: dotted[0].length };
  const named = NAMED_MONTH.exec(text);
  if (!named) return null;
  const month = MONTHS.indexOf((named[2] ?? named[3]).toLowerCase()) + 1;
  return { year: named[5], month, day: named[1] ?? named[4], length: named[0].length };
}

/** Milliseconds from midnight UTC; NaN if the text is no time of day. */
function clockMs(text: string): number {
  const clock = CLOCK.exec(text);
  const zone = clock && ZONE.exec(text.slice(clock[0].length));
  if (!zone) return Number.NaN;
  const [hour, minute, second = '0'] = clock[1] ? clock.slice(1, 4) : clock.slice(4, 7);
  const half = clock[7]?.toLowerCase();
  if (half && Number(hour) > 12) return Number.NaN;
  const fullHour = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const [, sign, zoneHours = '0', zoneMinutes = '0'] = zone;
  const zoneMs = (sign === '-' ? -60_000 : 60_000) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return utcMs(1970, 1, 1, fullHour, Number(minute), Number(second.replace(',', '.'))) - zoneMs;
}

function epochMs(text: string): number | undefined {
  if (!/^\d+([.,]\d+)?$/.test(text)) return undefined;
  const number = Number(text.replace(',', '.'));
  const candidates = EPOCH_UNITS_PER_MS.map((unitsPerMs) => Math.round(number / unitsPerMs));
  return candidates.find((ms) => ms >= EPOCH_RANGE_MS[0] && ms < EPOCH_RANGE_MS[1]);
}

function faultOf(text: string): string {
  if (SERIAL_DAY.test(text))
    return "is a spreadsheet's count of days; format the column as YYYY-MM-DD hh:mm:ss and save it again";
  return `${/^\d\d?[-/]\d\d?[-/]\d/.test(text) ? 'does not tell day from month' : 'is no date and time'}; ${EXAMPLE}`;
}

function read(cell: string, column: string, needsClock: boolean): number {
  const text = cell.trim();
  const epoch = epochMs(text);
  if (epoch !== undefined) return epoch;
  const date = dateIn(text);
  const refusal = (fault: string): Error => invalid(`${column} is "${text}", which ${fault}`);
  if (!date) throw refusal(faultOf(text));
  const century = date.year.length > 2 ? 0 : Number(date.year) < PIVOT_YEAR ? 2000 : 1900;
  const dayMs = utcMs(century + Number(date.year), Number(date.month), Number(date.day));
  const clock = text.slice(date.length).replace(/^(T|_|,?\s+(klo\s+)?)/i, '');
  const timeMs = dayMs + (clock === '' ? 0 : clockMs(clock));
  if (Number.isNaN(timeMs)) throw refusal(faultOf(text));
  if (clock === '' && needsClock)
    throw refusal(
      'has no time of day. A spreadsheet saves only what a cell shows: format the column as YYYY-MM-DD hh:mm:ss, or use the original list',
    );
  return timeMs;
}

/**
 * A date with its time of day, in milliseconds since 1970. It is UTC unless it says otherwise.
 *
 * @param column Names the cell in errors.
 * @throws SunhitError if it is none, is ambiguous, or lacks the time of day.
 */
export function readTime(cell: string, column: string): number {
  return read(cell, column, true);
}

/** As `readTime`, but a date alone means its midnight. */
export function readDate(cell: string, column: string): number {
  return read(cell, column, false);
}
