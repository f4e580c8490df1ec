import { type Hit, isoTime, PLAUSIBLE, SunhitError, type TimeSource } from '@sunhit/analysis';
import { invalid, REOPEN_ADVICE } from './cells.js';
import type { HitRecord } from './dialect.js';
import { templateOf } from './hardware.js';
import { readTime } from './times.js';

/** A number that is a thousand times too large. The other numbers of its list cannot be trusted either. */
export class LostDecimalMark extends SunhitError {}

/** Per MHz. Real hits are some 50 dB weaker. */
const STRONGEST_SUN_DBM = -50;
const TIME_SOURCES: unknown[] = ['ray', 'sweep', 'volume', 'list'];
/** Times as hits have them, on the days that every month has. Others take the long way. */
const CANONICAL_TIME =
  /^(19[7-9]|2[01]\d)\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

function optional(value: unknown, field: keyof Hit, least: number, greatest: number): number | null {
  if (typeof value === 'number' && value >= least && value <= greatest) return value;
  if (value === null || value === undefined) return null;
  const shrunk = Number.isInteger(value) ? (value as number) / 1000 : Number.NaN;
  // Only the power is never near 0, so only there can this be told from any other wrong value.
  if (field === 'power' && shrunk >= least && shrunk < STRONGEST_SUN_DBM) {
    throw new LostDecimalMark(
      'invalid-table',
      `power is ${value} instead of ${shrunk}: a spreadsheet has taken the decimal point for a thousands separator. ${REOPEN_ADVICE}`,
    );
  }
  throw invalid(`${field} is ${JSON.stringify(value)}, but must be a number from ${least} to ${greatest}`);
}

function required(value: unknown, field: keyof Hit, least: number, greatest: number): number {
  const number = optional(value, field, least, greatest);
  if (number === null) throw invalid(`${field} is missing`);
  return number;
}

function text(value: unknown): string | null {
  return typeof value === 'string' && value !== '' ? value : null;
}

const UNKNOWN_QUANTITY = 'unknown';
const USUAL_QUANTITIES = ['TH', 'TV', 'DBZH', 'DBZV', 'ZDR', 'NOISEH', 'NOISEV'];

/** "th " is TH: hits of another quantity would get a peak of their own. Other names stay as they are. */
function quantityOf(value: unknown): string | null {
  const given = text(value);
  if (given === null) return null;
  const index = USUAL_QUANTITIES.indexOf(given);
  if (index >= 0) return USUAL_QUANTITIES[index];
  const plain = given.normalize('NFKC').replace(/\W/g, '').toUpperCase();
  return USUAL_QUANTITIES.includes(plain) ? plain : given;
}

function checkedTime(time: unknown): string {
  if (typeof time === 'number') return isoTime(readTime(String(time), 'time'));
  if (typeof time !== 'string' || time === '') throw invalid('time is missing');
  return CANONICAL_TIME.test(time) ? time : isoTime(readTime(time, 'time'));
}

let lastName = '';

function checkedName(radar: unknown): string {
  const name = typeof radar === 'number' ? String(radar) : text(radar);
  if (name === null) throw invalid('radar is missing');
  if (name === lastName) return lastName;
  if (name.includes('\ufffd'))
    throw invalid(`the radar's name "${name}" is in an unknown encoding; save the table as UTF-8`);
  lastName = name
    .replace(/\p{Cc}/gu, ' ')
    .trim()
    .normalize();
  return lastName;
}

/** Checks a record and fills in what an analysis can do without. */
export function checkedHit(record: HitRecord): Hit {
  const hit = { ...templateOf(record) };
  hit.radar = checkedName(record.radar);
  hit.time = record.timeMs === undefined ? checkedTime(record.time) : isoTime(record.timeMs);
  hit.azimuth = required(record.azimuth, 'azimuth', -360, 720);
  hit.elevation = required(record.elevation, 'elevation', -10, 95);
  hit.sunAzimuth = required(record.sunAzimuth, 'sunAzimuth', -360, 720);
  hit.sunElevation = required(record.sunElevation, 'sunElevation', -45, 90);
  hit.power = required(record.power, 'power', -250, 100);
  hit.powerSd = optional(record.powerSd, 'powerSd', 0, 100);
  hit.gates = optional(record.gates, 'gates', 0, 1e6);
  hit.quantity = quantityOf(record.quantity) ?? UNKNOWN_QUANTITY;
  hit.zdr = optional(record.zdr, 'zdr', -100, 100);
  hit.zdrSd = optional(record.zdrSd, 'zdrSd', 0, 100);
  hit.file = text(record.file) ?? '';
  hit.zdrQuantity = quantityOf(record.zdrQuantity);
  hit.latitude = optional(record.latitude, 'latitude', -90, 90);
  hit.longitude = optional(record.longitude, 'longitude', -180, 360);
  hit.rayWidth = optional(record.rayWidth, 'rayWidth', 0.001, 360) ?? 1;
  hit.timeSource = TIME_SOURCES.includes(record.timeSource) ? (record.timeSource as TimeSource) : 'list';
  hit.timeErrorS = optional(record.timeErrorS, 'timeErrorS', 0, 86_400);
  hit.radomeLossDb = optional(record.radomeLossDb, 'radomeLossDb', 0, PLAUSIBLE.radomeLossDb[1]);
  return hit;
}
