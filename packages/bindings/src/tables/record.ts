import {
  HARDWARE_NAMES,
  type Hardware,
  type HardwareName,
  HIT_FIELDS,
  type Hit,
  isoTime,
  isPlausible,
  PLAUSIBLE,
  resolveHardware,
  SunhitError,
  type TimeSource,
} from '@sunhit/analysis';
import { invalid, REOPEN_ADVICE } from './cells.js';
import { nameOfFile } from './dialect.js';
import { readTime } from './times.js';

/** A hit as it arrives from outside: anything may be missing or of the wrong type. */
export type HitRecord = { [Field in keyof Hit]?: unknown } & {
  /** In place of `time`, where a dialect has read the time itself. */
  timeMs?: number;
};

/** A number that is a thousand times too large. The other numbers of its list cannot be trusted either. */
export class LostDecimalMark extends SunhitError {}

/** Per MHz. Real hits are some 50 dB weaker. */
const STRONGEST_SUN_DBM = -50;
const TIME_SOURCES: unknown[] = ['ray', 'sweep', 'volume', 'list'];
/** Times as hits have them, on the days that every month has. Others take the long way. */
const CANONICAL_TIME =
  /^(19[7-9]|2[01]\d)\d-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d\.\d{3}Z$/;

/** With every field, so that all records have one shape and are quick to fill. */
export function blankRecord(file: string): HitRecord {
  const fields = Object.fromEntries(HIT_FIELDS.map((field) => [field, null]));
  return { ...fields, radar: nameOfFile(file), file, timeMs: undefined };
}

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

type Setup = Pick<Hit, HardwareName | 'defaults'>;

function checkedSetup(record: HitRecord): Setup {
  const stated: Partial<Hardware> = {};
  for (const name of HARDWARE_NAMES) {
    const value = record[name] ?? null;
    if (value === null) continue;
    // A default may follow from another value, and be implausible itself.
    const isListed = Array.isArray(record.defaults) && record.defaults.includes(name);
    if (typeof value !== 'number' || !(isPlausible(name, value) || (isListed && value > 0))) {
      throw invalid(`${name} is ${JSON.stringify(value)}, which is not plausible`);
    }
    stated[name] = value;
  }
  const hardware = resolveHardware(stated);
  const listed: unknown[] | null = Array.isArray(record.defaults) ? record.defaults : null;
  const unknown = listed?.find((name) => !HARDWARE_NAMES.includes(name as HardwareName));
  if (unknown !== undefined)
    throw invalid(`defaults has ${JSON.stringify(unknown)}, which is none of ${HARDWARE_NAMES.join(', ')}`);
  // A table that has lost that column must not pass its defaults off as known values.
  const isDefault = (name: HardwareName): boolean =>
    listed?.includes(name) ??
    Math.abs(hardware[name] - resolveHardware({ ...stated, [name]: undefined })[name]) < 1e-5;
  // Where a record lists its defaults, a constant that it leaves out was known to the program that applied it.
  const wasApplied = (name: HardwareName): boolean =>
    listed !== null && (name === 'bandwidthMhz' || name.startsWith('radarC'));
  return {
    ...hardware,
    bandwidthMhz: stated.bandwidthMhz ?? null,
    radarConstant: stated.radarConstant ?? null,
    radarConstantV: stated.radarConstantV ?? null,
    defaults: HARDWARE_NAMES.filter(
      (name) => isDefault(name) || (stated[name] === undefined && !wasApplied(name)),
    ),
  };
}

let last: { given: HitRecord; setup: Setup } | undefined;

function isSameList(a: unknown, b: unknown): boolean {
  return (
    a === b ||
    (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]))
  );
}

/** Hit after hit has the same hardware, which is then checked once. */
function setupOf(record: HitRecord): Setup {
  const given = last?.given;
  const isSame =
    given &&
    isSameList(given.defaults, record.defaults) &&
    HARDWARE_NAMES.every((name) => given[name] === record[name]);
  if (!last || !isSame) last = { given: { ...record }, setup: checkedSetup(record) };
  return last.setup;
}

/** Checks a record and fills in what an analysis can do without. */
export function checkedHit(record: HitRecord): Hit {
  const setup = setupOf(record);
  return {
    radar: checkedName(record.radar),
    time: record.timeMs === undefined ? checkedTime(record.time) : isoTime(record.timeMs),
    azimuth: required(record.azimuth, 'azimuth', -360, 720),
    elevation: required(record.elevation, 'elevation', -10, 95),
    sunAzimuth: required(record.sunAzimuth, 'sunAzimuth', -360, 720),
    sunElevation: required(record.sunElevation, 'sunElevation', -45, 90),
    power: required(record.power, 'power', -250, 100),
    powerSd: optional(record.powerSd, 'powerSd', 0, 100),
    gates: optional(record.gates, 'gates', 0, 1e6),
    quantity: text(record.quantity) ?? 'unknown',
    zdr: optional(record.zdr, 'zdr', -100, 100),
    zdrSd: optional(record.zdrSd, 'zdrSd', 0, 100),
    file: text(record.file) ?? '',
    zdrQuantity: text(record.zdrQuantity),
    latitude: optional(record.latitude, 'latitude', -90, 90),
    longitude: optional(record.longitude, 'longitude', -180, 360),
    beamWidth: setup.beamWidth,
    rayWidth: optional(record.rayWidth, 'rayWidth', 0.001, 360) ?? 1,
    wavelengthCm: setup.wavelengthCm,
    pulseWidthUs: setup.pulseWidthUs,
    bandwidthMhz: setup.bandwidthMhz,
    radarConstant: setup.radarConstant,
    radarConstantV: setup.radarConstantV,
    antennaGainDb: setup.antennaGainDb,
    receiverLossDb: setup.receiverLossDb,
    timeSource: TIME_SOURCES.includes(record.timeSource) ? (record.timeSource as TimeSource) : 'list',
    defaults: setup.defaults,
    timeErrorS: optional(record.timeErrorS, 'timeErrorS', 0, 86_400),
    radomeLossDb: optional(record.radomeLossDb, 'radomeLossDb', ...PLAUSIBLE.radomeLossDb),
  };
}
