import { signed } from '@sunhit/analysis';
import { printable } from './terminal.js';

export interface Column<Row> {
  title: string;
  /** Null for no value. A column without any is left out. */
  cell(row: Row): string | null;
  isText?: boolean;
  /** In a narrow table: a long text is the last of its row, so it does not widen the column. */
  overflows?: boolean;
}

/** "+0.120 ± 0.004". An error is never rounded down to nothing. */
export function withError(
  value: number | null,
  error: number | null,
  decimals: number,
  hasSign = true,
): string | null {
  if (value === null) return null;
  const text = hasSign ? signed(value, decimals) : value.toFixed(decimals);
  return error === null ? text : `${text} ± ${Math.max(error, 10 ** -decimals).toFixed(decimals)}`;
}

export function textTable<Row>(rows: readonly Row[], columns: Column<Row>[]): string {
  const filled = columns.flatMap(({ title, cell, isText }) => {
    const values = rows.map(cell);
    if (values.every((value) => value === null)) return [];
    const cells = [title, ...values.map((value) => printable(value ?? '-'))];
    const width = cells.reduce((widest, { length }) => Math.max(widest, length), 0);
    return [cells.map((text) => (isText ? text.padEnd(width) : text.padStart(width)))];
  });
  return (filled[0] ?? [])
    .map(
      (_, line) =>
        `${filled
          .map((cells) => cells[line])
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
