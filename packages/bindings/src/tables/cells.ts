// Cells of text tables, as programs write them and as spreadsheets write them back.

import { SunhitError, utcMs } from '@sunhit/analysis';
import { dsvFormat } from 'd3-dsv';

export type Splitter = (line: string) => string[];

const SPLITTERS: Splitter[] = [
  ...[',', ';', '\t', '|'].map((mark): Splitter => {
    const format = dsvFormat(mark);
    // Blanks before a quoted cell would hide its quotes.
    const padding = new RegExp(`(^|[${mark}]) +"`, 'g');
    return (line) =>
      line.includes('"') ? format.parseRows(line.replace(padding, '$1"'))[0] : line.split(mark);
  }),
  (line) => line.trim().split(/\s+/),
];

const NO_VALUE = /^(|na|nan|-nan|n\/a|#n\/a|null|none)$/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.]?(\d\d?)[-/.]?(\d\d?)$/;
const DAY_FIRST = /^(\d\d?)\.(\d\d?)\.(\d{4})$/;
const CLOCK = /^(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:Z|UTC|GMT|([-+])(\d\d):?(\d\d)?)?$/i;

export function invalid(fault: string): SunhitError {
  return new SunhitError('invalid-table', fault);
}

/** "Sun Azimuth", "sun_azimuth" and "#sunAzimuth" are one column. */
export function columnKey(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export interface Header {
  split: Splitter;
  /** As `columnKey` gives them. */
  columns: string[];
  /** How many of the wanted columns are among them. */
  found: number;
}

/** A line as a header, cut at whichever separator reveals most of the wanted columns. */
export function readHeader(line: string, wanted: readonly string[]): Header {
  const readings = SPLITTERS.map((split) => {
    const columns = split(line.replace(/^\W*?#\s*/, (mark) => (mark.includes('"') ? '"' : ''))).map(
      columnKey,
    );
    return { split, columns, found: wanted.filter((name) => columns.includes(name)).length };
  });
  return readings.reduce((best, reading) => (reading.found > best.found ? reading : best));
}

export function isBlankRow(line: string): boolean {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: old Windows programs end a file with Ctrl-Z.
  return /^[\s,;|"\x1a]*$/.test(line);
}

/** Reads a table's numbers. The first decimal mark holds for all, or "1.234" could be a thousand and more. */
export function numberReader(): (cell: string | undefined, column: string) => number | null {
  let mark: string | undefined;
  return (cell = '', column) => {
    // The common case, for speed: what JavaScript reads, in a table that is known to have decimal points.
    const plain = mark === '.' ? +cell : 0;
    if (plain !== 0 && Number.isFinite(plain)) return plain;
    const text = cell.trim().replace('−', '-');
    if (NO_VALUE.test(text)) return null;
    const used = /[.,]/.exec(text)?.[0];
    const number = text.replace(',', '.');
    if (!NUMBER.test(number)) throw invalid(`${column} is "${text}", which is no number`);
    mark ??= used;
    if (used && used !== mark) {
      throw invalid(
        `${column} is "${text}", but the table's decimal mark is "${mark}"; use one mark and no thousands separators`,
      );
    }
    return Number(number);
  };
}

/** A date, with or without a time, in milliseconds. It is UTC unless it says otherwise. */
export function readTime(cell: string, column: string): number {
  const text = cell.trim();
  const [, date = '', time = '00:00'] = /^([^T\s]+)(?:(?:T|\s+)(.+))?$/i.exec(text) ?? [];
  const [year, month, day] =
    YEAR_FIRST.exec(date)?.slice(1) ?? DAY_FIRST.exec(date)?.slice(1).reverse() ?? [];
  const [, hour, minute, second = '0', sign, zoneHours = '0', zoneMinutes = '0'] = CLOCK.exec(time) ?? [];
  const zoneMs = (sign === '-' ? -60_000 : 60_000) * (60 * +zoneHours + +zoneMinutes);
  const timeMs =
    utcMs(Number(year), Number(month), Number(day), Number(hour), Number(minute), +second.replace(',', '.')) -
    zoneMs;
  if (Number.isFinite(timeMs)) return timeMs;
  const fault = /^\d\d?[-/]\d\d?[-/]\d/.test(date) ? 'does not tell day from month' : 'is no date and time';
  throw invalid(`${column} is "${text}", which ${fault}; write it as 2024-03-31T05:42:10Z`);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe first, as does text that starts with one. */
export function guardText(text: string): string {
  return /^\s*[=+\-@']|^[\t\r]/.test(text) ? `'${text}` : text;
}

export function unguardText(cell: string): string {
  return cell.startsWith("'") && guardText(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
