import {
  ESTIMATES,
  type Fit,
  fluxOffsetDb,
  HIT_FIELDS,
  type Hit,
  LATER_FIT_FIELDS,
  trueElevation,
} from '@sunhit/analysis';
import { csvFormatRow } from 'd3-dsv';
import { DEFAULT_COUNT, guardText } from './cells.js';
import { RADAR_COMMENT } from './foreign-notes.js';

export const HIT_FORMATS = ['csv', 'jsonl', 'json', 'scansun'] as const;
export type HitFormat = (typeof HIT_FORMATS)[number];

export interface HitWriter {
  header: string;
  row(hit: Hit): string;
  /** What follows the last row, if anything does. */
  footer?: string;
}

/** RAVE takes this scan loss for every radar. */
const RAVE_SCAN_LOSS_DB = 1.39;
const SCANSUN_HEADER =
  '#Date    Time        Elevatn Azimuth   ElevSun   AzimSun    N  dBSunFlux   SunMean SunStdd   ZdrMean ZdrStdd  Refl  ZDR\n';

const FIT_COLUMNS: (keyof Fit)[] = [
  'radar',
  'start',
  'end',
  'period',
  'method',
  'status',
  'hits',
  'used',
  ...ESTIMATES.flatMap((name) => [name, `${name}Error` as const]),
  'rms',
  'widthSource',
  'referenceFlux',
  'fluxScaled',
  'calibration',
];

function cell(value: unknown): string {
  // One row is one line, so that line tools and our own reader can split a table.
  if (typeof value === 'string') return guardText(value.replace(/[\r\n]/g, ' '));
  return Array.isArray(value) ? value.join(' ') : String(value ?? '');
}

export function csvLine(values: readonly unknown[]): string {
  return `${csvFormatRow(values.map(cell))}\n`;
}

export function csvTable<Row>(
  rows: readonly Row[],
  columns: readonly (keyof Row)[],
  hasHeader = true,
): string {
  return (
    (hasHeader ? csvLine(columns) : '') +
    rows.map((row) => csvLine(columns.map((column) => row[column]))).join('')
  );
}

/** @param hasHeader False for the later parts of a table that is written part by part. */
export function fitsAsCsv(fits: readonly Fit[], hasHeader = true): string {
  const rows = fits.map((fit) => ({
    ...fit,
    quantity: fit.levels[0]?.quantity,
    pulseWidthUs: fit.levels[0]?.pulseWidthUs,
  }));
  return csvTable(rows, [...FIT_COLUMNS, 'quantity', 'pulseWidthUs', ...LATER_FIT_FIELDS], hasHeader);
}

function csvRow(hit: Hit): string {
  return csvLine([...HIT_FIELDS.map((field) => hit[field]), hit.defaults.length]);
}

function scansunRow(hit: Hit): string {
  const number = (value: number | null, width: number, decimals: number): string =>
    (value?.toFixed(decimals) ?? 'nan').padStart(width);
  const word = (text: string): string => text.replace(/\W/g, '_');
  const [date, time] = hit.time.replace(/[-:Z]/g, '').split('T');
  // RAVE knows no radome loss.
  const flux = hit.power + fluxOffsetDb({ ...hit, radomeLossDb: null }) + RAVE_SCAN_LOSS_DB;
  const angles = `${number(hit.elevation, 7, 3)} ${number(hit.azimuth, 7, 2)}`;
  const sun = `${number(trueElevation(hit.sunElevation), 7, 4)}  ${number(hit.sunAzimuth, 7, 4)}`;
  const power = `${number(flux, 9, 2)} ${number(hit.power, 9, 2)}  ${number(hit.powerSd, 6, 3)}`;
  const zdr = `${number(hit.zdr, 9, 2)}  ${number(hit.zdrSd, 6, 3)}`;
  const quantities = `${word(hit.quantity)}   ${word(hit.zdrQuantity ?? 'NA')}`;
  return `${date} ${time}  ${angles}   ${sun}    ${number(hit.gates, 4, 0)}  ${power} ${zdr}  ${quantities}\n`;
}

/** One JSON array, with a hit on each line. */
function jsonWriter(): HitWriter {
  let rows = 0;
  return { header: '[', row: (hit) => `${rows++ > 0 ? ',' : ''}\n${JSON.stringify(hit)}`, footer: '\n]\n' };
}

/** RAVE's layout has no column for the radar. Unless the file's name tells it, a comment does at each change. */
export function hitWriter(format: HitFormat, radarOfFile?: string): HitWriter {
  if (format === 'jsonl') return { header: '', row: (hit) => `${JSON.stringify(hit)}\n` };
  if (format === 'json') return jsonWriter();
  if (format === 'csv') return { header: csvLine([...HIT_FIELDS, DEFAULT_COUNT]), row: csvRow };
  let radar = radarOfFile;
  return {
    header: SCANSUN_HEADER,
    row(hit) {
      const comment = hit.radar === radar ? '' : `#${RADAR_COMMENT}: ${cell(hit.radar)}\n`;
      radar = hit.radar;
      return comment + scansunRow(hit);
    },
  };
}
