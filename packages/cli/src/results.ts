// Where `fit` and `tilt` write their results: as they come, so that memory stays flat.

import { type Output, type OutputKind, openOutput, outputFormat } from './files/output.js';
import { terminalWidth, USUAL_WIDTH, wrapped } from './narrow-table.js';

export const RESULT_FORMATS = ['table', 'csv', 'json'] as const;

export interface ResultOptions {
  format?: (typeof RESULT_FORMATS)[number];
  out?: string;
  config?: string;
  flux?: string;
}

export interface ResultKind<Row> extends OutputKind {
  csv(rows: readonly Row[], hasHeader: boolean): string;
  table(rows: readonly Row[], width: number): string;
  /** The paragraphs that explain a table of these rows. */
  legend(rows: readonly Row[]): string[];
}

export interface Results<Row> {
  add(rows: readonly Row[]): Promise<void>;
  /** Writes what is left. */
  end(): Promise<void>;
  /** Puts `--out` in its place. */
  commit(): Promise<void>;
}

type Writer<Row> = Omit<Results<Row>, 'commit'>;

/** Once a table has this many rows, it is printed, and the next radar starts a new one. */
const TABLE_ROWS = 2000;

function tableWriter<Row>(output: Output, kind: ResultKind<Row>, width: number): Writer<Row> {
  let held: Row[] = [];
  const legend = new Set<string>();
  async function flush(): Promise<void> {
    if (held.length === 0) return;
    for (const paragraph of kind.legend(held)) legend.add(paragraph);
    await output.write(`${kind.table(held, width)}\n`);
    held = [];
  }
  return {
    async add(rows) {
      held = held.concat(rows);
      if (held.length >= TABLE_ROWS) await flush();
    },
    async end() {
      await flush();
      await output.write([...legend].map((paragraph) => wrapped(paragraph, width)).join(''));
    },
  };
}

function csvWriter<Row>(output: Output, kind: ResultKind<Row>): Writer<Row> {
  let hasHeader = true;
  async function add(rows: readonly Row[]): Promise<void> {
    await output.write(kind.csv(rows, hasHeader));
    hasHeader = false;
  }
  return { add, end: () => add([]) };
}

/** The text is that of the whole array, indented by two blanks. */
function jsonWriter<Row>(output: Output): Writer<Row> {
  let isEmpty = true;
  return {
    async add(rows) {
      if (rows.length === 0) return;
      await output.write(
        (isEmpty ? '[' : ',') + JSON.stringify(rows, null, 2).slice('['.length, -'\n]'.length),
      );
      isEmpty = false;
    },
    end: () => output.write(isEmpty ? '[]\n' : '\n]\n'),
  };
}

/**
 * @param paths The command's inputs, which `--out` must not replace.
 * @throws Failure if `--out` must not be written, or its name promises another format.
 */
export function openResults<Row>(
  kind: ResultKind<Row>,
  paths: string[],
  options: ResultOptions,
): Results<Row> {
  const { out, config, flux } = options;
  const format = outputFormat(out, options.format, RESULT_FORMATS);
  const output = openOutput(out, kind, [...paths, config, flux]);
  const writer =
    format === 'json'
      ? jsonWriter<Row>(output)
      : format === 'csv'
        ? csvWriter(output, kind)
        : tableWriter(output, kind, out ? USUAL_WIDTH : terminalWidth());
  return { ...writer, commit: output.commit };
}
