// The hit lists of BALTRAD RAVE's scansun and of KNMI's variant of it for NEXRAD. Both name their
// columns in a comment, and both give the sun's elevation without refraction.

import {
  apparentElevation,
  decibels,
  fluxOffsetDb,
  type HardwareName,
  isoTime,
  packedUtcMs,
  round,
  scanLossDb,
} from '@sunhit/analysis';
import { nameInSource } from '../formats/odim/source.js';
import { type Header, invalid, numberReader, readHeader, unguardText } from './cells.js';
import { nameOfFile, type Recogniser } from './dialect.js';
import type { HitRecord } from './record.js';

const COMMON_COLUMNS = ['date', 'time', 'elevatn', 'azimuth', 'elevsun', 'azimsun'];
/** The lists do not give it. It cancels out of the flux, and selects the row of the flux model. */
const NEXRAD_WAVELENGTH_CM = 10.7;
const NEXRAD_PULSES_US: Record<string, number> = { 2: 1.57, 4: 4.71 };
/** The comment by which one stream of `scan --format scansun` tells its radars apart. */
export const RADAR_COMMENT = 'sunhit radar';

type Notes = Map<string, string>;

interface Row {
  text(column: string): string | undefined;
  number(column: string): number | null;
}

function needed(row: Row, column: string): number {
  const value = row.number(column);
  if (value === null) throw invalid(`${column} is missing`);
  return value;
}

function commonFields(row: Row): HitRecord {
  const timeMs = packedUtcMs(needed(row, 'date'), needed(row, 'time'));
  if (Number.isNaN(timeMs)) throw invalid(`"${row.text('date')} ${row.text('time')}" is no YYYYMMDD HHMMSS`);
  return {
    time: isoTime(timeMs),
    azimuth: needed(row, 'azimuth'),
    elevation: needed(row, 'elevatn'),
    sunAzimuth: needed(row, 'azimsun'),
    sunElevation: round(apparentElevation(needed(row, 'elevsun')), 4),
    quantity: row.text('refl'),
  };
}

function raveFields(row: Row, notes: Notes, fallbackName: string): HitRecord {
  const second = row.text('zdr') ?? 'NA';
  const zdr = second === 'NA' && row.text('zdr') ? null : row.number('zdrmean');
  const source = row.text('source');
  const named = notes.get(RADAR_COMMENT);
  return {
    radar: (source && nameInSource(source)) || (named ? unguardText(named) : fallbackName),
    power: needed(row, 'sunmean'),
    powerSd: row.number('sunstdd'),
    gates: row.number('n'),
    zdr,
    zdrSd: zdr === null ? null : row.number('zdrstdd'),
    zdrQuantity: second === 'NA' ? null : second,
  };
}

/** The list holds fluxes. They become powers here, by the very terms that a fit adds again. */
function nexradFields(row: Row, notes: Notes, fallbackName: string): HitRecord {
  const noted = (label: string): number | undefined =>
    Number.parseFloat(notes.get(label)?.replace(',', '.') ?? '') || undefined;
  // W4P2R0.14: waveform 4, the short pulse, and an antenna that turns 0.14° while a ray is measured.
  const [, pulse = '', ray = '1'] = /P(\d)R([\d.]+)/.exec(row.text('wnpnrxxx') ?? '') ?? [];
  const rayWidth = Math.max(Number(ray), 0.01);
  const beamWidth = noted('Beam width of antenna (deg)');
  const area = noted('Effective antenna area (m2)');
  const antennaGainDb = area ? decibels((4 * Math.PI * area) / (NEXRAD_WAVELENGTH_CM / 100) ** 2) : 45;
  const hardware = { antennaGainDb, wavelengthCm: NEXRAD_WAVELENGTH_CM, receiverLossDb: 0 };
  const [h, v] = [needed(row, 'hdbsfu'), row.number('vdbsfu')];
  const defaults: HardwareName[] = [];
  return {
    radar: notes.get('ICAO name of NEXRAD radar') || fallbackName,
    power: round(h - fluxOffsetDb(hardware) - scanLossDb(beamWidth ?? 1, rayWidth), 3),
    gates: row.number('ngate'),
    zdr: v === null ? null : round(h - v, 3),
    zdrQuantity: v === null ? null : row.text('zdr'),
    latitude: noted('Latitude of NEXRAD radar'),
    longitude: noted('Longitude of NEXRAD radar'),
    beamWidth,
    rayWidth,
    pulseWidthUs: NEXRAD_PULSES_US[pulse],
    antennaGainDb,
    wavelengthCm: NEXRAD_WAVELENGTH_CM,
    receiverLossDb: 0,
    defaults,
  };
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

function isComment(line: string): boolean {
  return /^[\s"]*#/.test(line);
}

/** Keeps the latest value of each "#label: value" comment. */
function takeNote(line: string, notes: Notes): void {
  const colon = line.indexOf(':');
  if (colon > 0)
    notes.set(
      line.slice(line.indexOf('#') + 1, colon).trim(),
      line
        .slice(colon + 1)
        .replace(/[\s,;"]+$/, '')
        .trim(),
    );
}

function headerIn(line: string): Header | null {
  const header = /elevatn/i.test(line) ? readHeader(line, COMMON_COLUMNS) : null;
  if (header?.found !== COMMON_COLUMNS.length) return null;
  if (header.columns.includes('sunmean') || header.columns.includes('hdbsfu')) return header;
  throw invalid('the header has neither SunMean nor H_dBsfu');
}

export function foreignRecogniser(file: string): Recogniser {
  const notes: Notes = new Map();
  const fallbackName = nameOfFile(file);
  const readNumber = numberReader();
  let header: Header | null = null;
  let headerLine = '';

  /** Whether a line is a header or a comment, of which it takes note. */
  function absorb(line: string): boolean {
    if (line === headerLine) return true;
    const next = headerIn(line);
    if (next) [header, headerLine] = [next, line];
    else if (isComment(line)) takeNote(line, notes);
    return next !== null || isComment(line);
  }

  function row(line: string): HitRecord | null {
    if (absorb(line) || !header) return null;
    const { columns } = header;
    const cells = alignCells(header.split(line), columns);
    if (cells.length !== columns.length)
      throw invalid(`it has ${cells.length} cells, but the header has ${columns.length}`);
    const text = (column: string): string | undefined =>
      columns.includes(column) ? cells[columns.indexOf(column)].trim() : undefined;
    const cellsByName: Row = { text, number: (column) => readNumber(text(column), column) };
    const fields = (columns.includes('hdbsfu') ? nexradFields : raveFields)(cellsByName, notes, fallbackName);
    return Object.assign(fields, commonFields(cellsByName), { file });
  }

  return (line) => (absorb(line) && header ? { row } : null);
}
