// Tables of the 10.7 cm solar flux: DRAO's fluxtable.txt and CelesTrak's space weather CSV.

import { dayOf, type FluxTable, groupBy, median, SunhitError } from '@sunhit/analysis';
import { columnKey, type Header, invalid, isBlankRow, numberReader, readHeader } from './cells.js';
import { decodeFile } from './lines.js';
import { readDate } from './times.js';

/** The columns of the date and of the observed flux: the adjusted one is for the Earth's mean distance. */
const LAYOUTS = [
  ['fluxdate', 'fluxobsflux'],
  ['DATE', 'F10.7_OBS'],
];
/** CelesTrak's rows may also be interpolated or predicted. */
const KIND_COLUMN = columnKey('F10.7_DATA_TYPE');
const MAX_LINES_BEFORE_HEADER = 100;
/** DRAO writes 0 for a failed measurement. The quietest sun gives 64. */
const LEAST_FLUX = 40;

function findHeader(lines: string[]): { header: Header; names: string[]; line: number } | null {
  for (const [line, text] of lines.slice(0, MAX_LINES_BEFORE_HEADER).entries()) {
    for (const names of LAYOUTS) {
      const header = readHeader(text, names.map(columnKey));
      if (header.found === names.length) return { header, names, line };
    }
  }
  return null;
}

const linesOf = (content: Uint8Array | string): string[] => decodeFile(content).split(/\r\n?|\n/);

export function isFluxTable(content: Uint8Array): boolean {
  return findHeader(linesOf(content)) !== null;
}

/** Each day's median, because single measurements catch bursts. */
export function parseFluxTable(content: Uint8Array | string): FluxTable {
  const lines = linesOf(content);
  const found = findHeader(lines);
  if (!found)
    throw invalid(
      "not a flux table: it has neither DRAO's fluxdate and fluxobsflux nor CelesTrak's DATE and F10.7_OBS",
    );
  const { header, names, line: headerLine } = found;
  const [dateAt, fluxAt] = names.map((name) => header.columns.indexOf(columnKey(name)));
  const kindAt = header.columns.indexOf(KIND_COLUMN);
  const readNumber = numberReader();
  const measurements: [day: number, flux: number][] = [];
  for (const [index, line] of lines.entries()) {
    if (
      index <= headerLine ||
      isBlankRow(line.replaceAll('-', '')) ||
      /^\s*#/.test(line) ||
      line === lines[headerLine]
    )
      continue;
    try {
      const cells = header.split(line);
      if (cells.length <= Math.max(dateAt, fluxAt + 1, kindAt) && cells.length < header.columns.length)
        throw invalid('it is cut short');
      if (cells.slice(header.columns.length).some((cell) => cell.trim()))
        throw invalid('it has more cells than the header');
      if (kindAt >= 0 && columnKey(cells[kindAt].normalize('NFKC')) !== 'obs') continue;
      const day = dayOf(readDate(cells[dateAt], names[0]));
      const flux = readNumber(cells[fluxAt], names[1]) ?? 0;
      if (flux >= LEAST_FLUX) measurements.push([day, flux]);
    } catch (error) {
      throw error instanceof SunhitError ? invalid(`line ${index + 1}: ${error.message}`) : error;
    }
  }
  if (measurements.length === 0) throw invalid('the flux table holds no observation');
  const days = groupBy(measurements, ([day]) => day);
  return new Map([...days].map(([day, rows]) => [day, median(rows.map(([, flux]) => flux))]));
}
