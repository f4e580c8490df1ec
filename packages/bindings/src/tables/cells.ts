// Cells of text tables, as programs write them and as spreadsheets write them back.

import { SunhitError } from '@sunhit/analysis';
import { dsvFormat } from 'd3-dsv';

export type Splitter = (line: string) => string[];

export const splitAtBlanks: Splitter = (line) => line.trim().split(/\s+/);

const SPLITTERS: Splitter[] = [
  ...[',', ';', '\t', '|'].map((mark): Splitter => {
    const format = dsvFormat(mark);
    // Blanks before a quoted cell would hide its quotes.
    const padding = new RegExp(`(^|[${mark}]) +"`, 'g');
    return (line) =>
      line.includes('"') ? format.parseRows(line.replace(padding, '$1"'))[0] : line.split(mark);
  }),
  splitAtBlanks,
];

const NO_VALUE = /^(|na|nan|-nan|n\/a|#n\/a|null|none)$/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** What spreadsheets with a decimal comma make of 1.25 and 27.1: "Jan 25", "27. Jan", "27.01.2024". */
const DATE_LIKE = /^(\p{L}{3,4}[ .-]+\d\d|\d\d?[ .-]+\p{L}{3,4}\.?|\d\d?\.\d\d?\.\d\d(\d\d)?)$/u;

export const REOPEN_ADVICE =
  'Use the original list, or import it into the spreadsheet again with English as the language of its numbers';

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
    if (!NUMBER.test(number)) {
      const cause = DATE_LIKE.test(text) ? `: a spreadsheet has taken it for a date. ${REOPEN_ADVICE}` : '';
      throw invalid(`${column} is "${text}", which is no number${cause}`);
    }
    mark ??= used;
    if (used && used !== mark) {
      throw invalid(
        `${column} is "${text}", but the table's decimal mark is "${mark}"; use one mark and no thousands separators`,
      );
    }
    return Number(number);
  };
}

/** What `readNames` gives for an empty cell, which may have lost its names. */
export const EMPTY_CELL: readonly string[] = [];
/** A CSV's last column. It tells a `defaults` cell that is rightly empty from one that was emptied. */
export const DEFAULT_COUNT = 'defaultCount';

/** A list of names in one cell: "a b", or as Python prints one. */
export function readNames(cell: string): readonly string[] {
  return NO_VALUE.test(cell.trim()) ? EMPTY_CELL : (cell.match(/[^\s,;'"[\]]+/g) ?? []);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe first, as does text that starts with one. */
export function guardText(text: string): string {
  return /^\s*[=+\-@']|^[\t\r]/.test(text) ? `'${text}` : text;
}

export function unguardText(cell: string): string {
  return cell.startsWith("'") && guardText(cell.slice(1)) === cell ? cell.slice(1) : cell;
}
