// The hit lists of BALTRAD RAVE's scansun and of KNMI's variant of it for NEXRAD. Both name their
// columns in a comment, and both give the sun's elevation without refraction.

import { apparentElevation, packedUtcMs, round } from '@sunhit/analysis';
import { nameInSource } from '../formats/odim/source.js';
import { type Header, invalid, readHeader, unguardText } from './cells.js';
import { blankRecord, type HitRecord, nameOfFile, type Recogniser } from './dialect.js';
import { Notes } from './foreign-notes.js';
import { ForeignRow } from './foreign-row.js';
import { knmiFields } from './knmi-list.js';

const COMMON_COLUMNS = ['date', 'time', 'elevatn', 'azimuth', 'elevsun', 'azimsun'];
/** The names of the common columns, with a separator after each but the last. */
const SHORTEST_HEADER = COMMON_COLUMNS.join().length;

/** Returns a function that puts the row's own fields into `record`. */
function raveFields(row: ForeignRow, notes: Notes, record: HitRecord, fallbackName: string): () => void {
  const columns = ['sunmean', 'sunstdd', 'n', 'zdrmean', 'zdrstdd', 'zdr', 'source'];
  const [power, powerSd, gates, zdr, zdrSd, zdrQuantity, source] = columns.map((column) =>
    row.indexOf(column),
  );
  return () => {
    const second = row.text(zdrQuantity);
    const named = notes.text('radar');
    record.radar =
      (source >= 0 && nameInSource(row.text(source) ?? '')) || (named ? unguardText(named) : fallbackName);
    record.power = row.needed(power);
    record.powerSd = row.number(powerSd);
    record.gates = row.number(gates);
    record.zdr = second === 'NA' ? null : row.number(zdr);
    record.zdrSd = record.zdr === null ? null : row.number(zdrSd);
    record.zdrQuantity = second === 'NA' ? null : second;
  };
}

function rowReader(header: Header, notes: Notes, file: string): (line: string) => HitRecord {
  const row = new ForeignRow(header);
  const record = blankRecord(file);
  const [date, time, elevation, azimuth, sunElevation, sunAzimuth, quantity] = [
    ...COMMON_COLUMNS,
    'refl',
  ].map((column) => row.indexOf(column));
  const readOwnFields = (row.indexOf('hdbsfu') < 0 ? raveFields : knmiFields)(
    row,
    notes,
    record,
    nameOfFile(file),
  );
  return (line) => {
    row.load(line);
    readOwnFields();
    record.timeMs = packedUtcMs(row.needed(date), row.needed(time));
    if (Number.isNaN(record.timeMs))
      throw invalid(`"${row.text(date)} ${row.text(time)}" is no YYYYMMDD HHMMSS`);
    record.azimuth = row.needed(azimuth);
    record.elevation = row.needed(elevation);
    record.sunAzimuth = row.needed(sunAzimuth);
    record.sunElevation = round(apparentElevation(row.needed(sunElevation)), 4);
    record.quantity = row.text(quantity);
    return record;
  };
}

function headerIn(line: string): Header | null {
  const header =
    line.length >= SHORTEST_HEADER && /elevatn/i.test(line) ? readHeader(line, COMMON_COLUMNS) : null;
  if (header?.found !== COMMON_COLUMNS.length) return null;
  if (header.columns.includes('sunmean') || header.columns.includes('hdbsfu')) return header;
  throw invalid('the header has neither SunMean nor H_dBsfu');
}

export function foreignRecogniser(file: string): Recogniser {
  const notes = new Notes();
  let readRow: ((line: string) => HitRecord) | undefined;
  let headerLine = '';

  /** Whether a line is a header or a comment, of which it takes note. */
  function absorb(line: string): boolean {
    if (line === headerLine) return true;
    // A row starts with its year.
    if (line[0] === '2' || line[0] === '1') return false;
    const header = headerIn(line);
    if (header) [readRow, headerLine] = [rowReader(header, notes, file), line];
    else if (line[0] === '#' || /^[\s"]*#/.test(line)) notes.take(line);
    else return false;
    return true;
  }

  const row = (line: string): HitRecord | null => (absorb(line) || !readRow ? null : readRow(line));
  return (line) => (absorb(line) && readRow ? { row } : null);
}
