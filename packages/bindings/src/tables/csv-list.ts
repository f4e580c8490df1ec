// sunhit's own hit lists as CSV, and what spreadsheets make of them.

import { HIT_FIELDS, HIT_SCHEMA, type Hit, type HitField } from '@sunhit/analysis';
import {
  columnKey,
  DEFAULT_COUNT,
  EMPTY_CELL,
  type Header,
  invalid,
  numberReader,
  readHeader,
  readNames,
  unguardText,
} from './cells.js';
import { blankRecord, type Recogniser } from './dialect.js';

const NEEDED: (keyof Hit)[] = ['time', 'azimuth', 'elevation', 'sunAzimuth', 'sunElevation', 'power'];
const NEEDED_KEYS = NEEDED.map(columnKey);

/** Some programs drop empty cells at the end of a row. */
const OFTEN_EMPTY = ['defaults', 'timeErrorS', 'radomeLossDb', DEFAULT_COUNT].map(columnKey);
const COUNT_KEY = columnKey(DEFAULT_COUNT);
const NO_NAMES: readonly string[] = [];

interface Column {
  field: keyof Hit;
  index: number;
  type: HitField['type'];
}

function columnsOf({ columns }: Header): Column[] {
  const missing = NEEDED.filter((field) => !columns.includes(columnKey(field)));
  if (missing.length > 0) throw invalid(`the header lacks ${missing.join(', ')}`);
  return HIT_FIELDS.flatMap((field) => {
    const index = columns.indexOf(columnKey(field));
    if (index !== columns.lastIndexOf(columnKey(field))) throw invalid(`the header has ${field} twice`);
    return index < 0 ? [] : { field, index, type: HIT_SCHEMA[field].type };
  });
}

function cellCounts({ columns }: Header): [least: number, expected: number] {
  return [
    columns.findLastIndex((key) => key && !OFTEN_EMPTY.includes(key)) + 1,
    columns.findLastIndex(Boolean) + 1,
  ];
}

export function csvRecogniser(file: string): Recogniser {
  return (headerLine) => {
    let header = readHeader(headerLine, NEEDED_KEYS);
    if (header.found < NEEDED.length - 2 || /"\s*:/.test(headerLine)) return null;
    let columns = columnsOf(header);
    let [least, expected] = cellCounts(header);
    let countAt = header.columns.indexOf(COUNT_KEY);
    const readNumber = numberReader();
    let record = blankRecord(file);
    let readCells: string[] = [];
    return {
      row(line) {
        if (/^\s*#[^,;\t]*$/.test(line)) return null;
        // The header, which comes again where lists were joined.
        if (!/\d\d/.test(line) && readHeader(line, NEEDED_KEYS).found === NEEDED.length) {
          header = readHeader(line, NEEDED_KEYS);
          columns = columnsOf(header);
          [least, expected] = cellCounts(header);
          countAt = header.columns.indexOf(COUNT_KEY);
          [record, readCells] = [blankRecord(file), []];
          return null;
        }
        const cells = header.split(line);
        if (cells.length < least || cells.slice(expected).some((cell) => cell.trim())) {
          throw invalid(`it has ${cells.length} cells, but the header has ${expected}`);
        }
        // Most cells are those of the row before, and need no reading.
        const before = readCells;
        readCells = [];
        for (const { field, index, type } of columns) {
          if (cells[index] === before[index] && before.length > 0) continue;
          if (type === 'text') record[field] = unguardText(cells[index].trim());
          else if (type === 'names') record[field] = readNames(cells[index] ?? '');
          else record[field] = readNumber(cells[index], field);
        }
        if (record.defaults === EMPTY_CELL || record.defaults === NO_NAMES)
          record.defaults = /^0([.,]0*)?$/.test(cells[countAt]?.trim() ?? '') ? NO_NAMES : EMPTY_CELL;
        readCells = cells;
        return record;
      },
    };
  };
}
