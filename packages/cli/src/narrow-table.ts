// A table that fits the terminal without losing a column: if need be, it is set tighter, and then cut into parts.

import { printable } from './terminal.js';
import type { Column } from './text-table.js';

export interface TableSpec<Row> {
  /** They name a row, and begin every part. */
  keys: Column<Row>[];
  /** Where the table may be cut. A group is cut itself only if it is too wide alone. */
  groups: Column<Row>[][];
}

/** For output to a file or a pipe. */
export const USUAL_WIDTH = 120;
const GAP = '  ';

export function terminalWidth(): number {
  return process.stdout.columns || Number(process.env.COLUMNS) || USUAL_WIDTH;
}

interface Filled {
  title: string;
  cells: (string | null)[];
  isText: boolean;
  width: number;
}

/** A column without any value is left out. */
function fill<Row>(rows: readonly Row[], columns: Column<Row>[], isTight: boolean): Filled[] {
  return columns.flatMap(({ title, cell, isText = false, overflows }) => {
    const cells = rows.map((row) => {
      const text = cell(row);
      return text && printable(isTight ? text.replace(/ ([±×]) /, '$1') : text);
    });
    if (cells.every((text) => text === null)) return [];
    const width = overflows
      ? title.length
      : cells.reduce((widest, text) => Math.max(widest, text?.length ?? 0), title.length);
    return { title, cells, isText, width };
  });
}

function widthOf(columns: Filled[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length);
}

function lineOf(columns: Filled[], texts: (string | null)[]): string {
  const shown = columns.slice(0, texts.findLastIndex((text) => text !== null) + 1);
  const padded = shown.map(({ isText, width }, i) =>
    (texts[i] ?? '-')[isText ? 'padEnd' : 'padStart'](width),
  );
  return `${padded.join(GAP).trimEnd()}\n`;
}

/** A row without a value in this part is left out. */
function partOf(keys: Filled[], values: Filled[]): string {
  const columns = [...keys, ...values];
  const rows = values[0].cells.flatMap((_, i) =>
    values.some(({ cells }) => cells[i] !== null)
      ? lineOf(
          columns,
          columns.map(({ cells }) => cells[i]),
        )
      : [],
  );
  return (
    lineOf(
      columns,
      columns.map(({ title }) => title),
    ) + rows.join('')
  );
}

function partsOf<Row>(rows: readonly Row[], spec: TableSpec<Row>, width: number, isTight: boolean) {
  const keys = fill(rows, spec.keys, isTight);
  const fits = (columns: Filled[]): boolean => widthOf([...keys, ...columns]) <= width;
  const groups = spec.groups.map((group) => fill(rows, group, isTight)).filter((group) => group.length > 0);
  const parts: Filled[][] = [];
  for (const piece of groups.flatMap((group) => (fits(group) ? [group] : group.map((column) => [column])))) {
    const last = parts.at(-1);
    if (last && fits([...last, ...piece])) last.push(...piece);
    else parts.push(piece);
  }
  return { keys, parts };
}

export function narrowTable<Row>(rows: readonly Row[], spec: TableSpec<Row>, width: number): string {
  const [loose, tight] = [false, true].map((isTight) => partsOf(rows, spec, width, isTight));
  const { keys, parts } = tight.parts.length < loose.parts.length ? tight : loose;
  return parts.map((part) => partOf(keys, part)).join('\n');
}

/** Breaks a paragraph between words. */
export function wrapped(text: string, width: number): string {
  return `${text.replace(new RegExp(`(.{1,${Math.max(Math.floor(width), 1)}})(?: |$)`, 'g'), '$1\n').trimEnd()}\n`;
}
