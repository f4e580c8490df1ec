// The hardware of a hit in a list: what is stated, and what is a default.

import {
  HARDWARE_NAMES,
  type Hardware,
  type HardwareName,
  HIT_FIELDS,
  type Hit,
  isPlausible,
  resolveHardware,
} from '@sunhit/analysis';
import { EMPTY_CELL, invalid } from './cells.js';
import { type HitRecord, nullFields } from './dialect.js';

type Setup = Pick<Hit, HardwareName | 'defaults'>;

/** Whether a value equals the default that it would get. */
function equalsDefault(stated: Partial<Hardware>, name: HardwareName): boolean {
  return (
    Math.abs(resolveHardware(stated)[name] - resolveHardware({ ...stated, [name]: undefined })[name]) < 1e-5
  );
}

/** Few radars truly have the defaults of these. Many have those of the others, such as 45 dB and 5.3 cm. */
const TELLING_NAMES = ['radarConstant', 'bandwidthMhz', 'receiverLossDb'] as const;

/** Whether an empty `defaults` cell beside these values was probably emptied by someone. */
function looksDefaulted(values: Partial<Record<HardwareName, number | null>>): boolean {
  // KNMI's lists give neither the constant nor any default.
  if ((values.radarConstant ?? null) === null) return false;
  return TELLING_NAMES.some((name) => equalsDefault(values as Partial<Hardware>, name));
}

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
  const wasEmptied = record.defaults === EMPTY_CELL && looksDefaulted(stated);
  const listed: unknown[] | null = Array.isArray(record.defaults) && !wasEmptied ? record.defaults : null;
  const unknown = listed?.find((name) => !HARDWARE_NAMES.includes(name as HardwareName));
  if (unknown !== undefined)
    throw invalid(`defaults has ${JSON.stringify(unknown)}, which is none of ${HARDWARE_NAMES.join(', ')}`);
  // A table that has lost that column must not pass its defaults off as known values.
  const isDefault = (name: HardwareName): boolean => listed?.includes(name) ?? equalsDefault(stated, name);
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

let last: { given: unknown[]; defaults: unknown; template: Hit } | undefined;

function isSameList(a: unknown, b: unknown): boolean {
  return (
    a === b ||
    (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => item === b[i]))
  );
}

/**
 * A hit with only the record's hardware, to be copied and filled. Hit after hit has the same, which is checked once.
 *
 * @throws SunhitError if a value is not plausible.
 */
export function templateOf(record: HitRecord): Hit {
  const { beamWidth, wavelengthCm, pulseWidthUs, bandwidthMhz, radarConstant, radarConstantV, defaults } =
    record;
  // Reading them by name from `HARDWARE_NAMES` would take several times as long.
  const given = [
    beamWidth,
    wavelengthCm,
    pulseWidthUs,
    bandwidthMhz,
    radarConstant,
    radarConstantV,
    record.antennaGainDb,
    record.receiverLossDb,
  ];
  const isSame = last && isSameList(last.given, given) && isSameList(last.defaults, defaults);
  if (!last || !isSame || (last.defaults === EMPTY_CELL) !== (defaults === EMPTY_CELL)) {
    const template = Object.assign(nullFields(HIT_FIELDS), checkedSetup(record)) as unknown as Hit;
    last = { given, defaults, template };
  }
  return last.template;
}
