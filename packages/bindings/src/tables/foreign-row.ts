// A row of RAVE's or KNMI's list. There are millions, so a row between blanks is read in place, without cutting it up.

import { SunhitError } from '@sunhit/analysis';
import { type Header, invalid, numberReader, splitAtBlanks } from './cells.js';

/** A sound row in which the other program wrote nan for a number that it could not compute. */
export class NoMeasurement extends SunhitError {}

const [BLANK, MINUS, POINT, ZERO] = [...' -.0'].map((character) => character.charCodeAt(0));
/** A number of up to 15 digits and its power of ten are exact in a double, so their quotient is rounded rightly. */
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Digits with a sign and a decimal point, if any; NaN for all else. */
function plainNumber(text: string, start: number, end: number): number {
  const sign = text.charCodeAt(start) === MINUS ? -1 : 1;
  let mantissa = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (let at = sign < 0 ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      mantissa = 10 * mantissa + (code - ZERO);
      digits++;
    } else if (code === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else return Number.NaN;
  }
  if (digits === 0 || digits >= POWERS_OF_TEN.length) return Number.NaN;
  return (sign * mantissa) / POWERS_OF_TEN[digitsBeforePoint < 0 ? 0 : digits - digitsBeforePoint];
}

/** RAVE's stand-alone program adds a Source column, and prints N after ZdrStdd although its header has it first. */
function alignCells(cells: string[], columns: string[]): string[] {
  const [count, source] = [columns.indexOf('n'), columns.indexOf('source')];
  if (source < 0) return cells;
  const aligned = [
    ...cells.slice(0, source),
    ...(cells.length > source ? [cells.slice(source).join(' ')] : []),
  ];
  if (/[.,]/.test(cells[count] ?? ''))
    aligned.splice(count, 0, ...aligned.splice(columns.indexOf('zdrstdd'), 1));
  return aligned;
}

/** Holds one row after another. A column is given by its index, which is −1 if the list lacks it. */
export class ForeignRow {
  private readonly header: Header;
  private readonly columnCount: number;
  private readonly mayReadInPlace: boolean;
  private readonly readNumber = numberReader();
  /** Each cell's start and end in `line`. */
  private readonly bounds: Int32Array;
  private line = '';
  /** Null if the row is read in place. */
  private cells: string[] | null = null;

  constructor(header: Header) {
    this.header = header;
    this.columnCount = header.columns.findLastIndex(Boolean) + 1;
    this.mayReadInPlace = header.split === splitAtBlanks && !header.columns.includes('source');
    this.bounds = new Int32Array(2 * this.columnCount);
  }

  indexOf(column: string): number {
    return this.header.columns.indexOf(column);
  }

  /** @throws SunhitError if the row has more or fewer cells than the header. */
  load(line: string): void {
    this.line = line;
    this.cells = null;
    if (this.mayReadInPlace && !line.includes(',') && this.findCells() === this.columnCount) return;
    const cells = alignCells(this.header.split(line), this.header.columns);
    if (cells.length < this.columnCount || cells.slice(this.columnCount).some((cell) => cell.trim()))
      throw invalid(`it has ${cells.length} cells, but the header has ${this.columnCount}`);
    this.cells = cells;
  }

  text(index: number): string | undefined {
    if (index < 0) return undefined;
    return this.cells
      ? this.cells[index].trim()
      : this.line.slice(this.bounds[2 * index], this.bounds[2 * index + 1]);
  }

  number(index: number): number | null {
    if (index < 0) return null;
    const plain = this.cells
      ? Number.NaN
      : plainNumber(this.line, this.bounds[2 * index], this.bounds[2 * index + 1]);
    return Number.isNaN(plain) ? this.readNumber(this.text(index), this.header.columns[index]) : plain;
  }

  needed(index: number): number {
    const value = this.number(index);
    if (value !== null) return value;
    const fault = `${this.header.columns[index]} is missing`;
    throw /nan/i.test(this.text(index) ?? '') ? new NoMeasurement('invalid-table', fault) : invalid(fault);
  }

  /** Returns their number. */
  private findCells(): number {
    const { line, bounds } = this;
    let count = 0;
    for (let at = 0; at < line.length; at++) {
      if (line.charCodeAt(at) <= BLANK) continue;
      if (count === this.columnCount) return count + 1;
      bounds[2 * count] = at;
      while (at < line.length && line.charCodeAt(at) > BLANK) at++;
      bounds[2 * count++ + 1] = at;
    }
    return count;
  }
}
