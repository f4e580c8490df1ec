import type { HardwareName } from './hardware.js';

/**
 * Where a hit's time came from: the ray's own stamp, its place in its sweep, its place in a sweep whose
 * start was shared out of the volume's span, or another program's list.
 */
export type TimeSource = 'ray' | 'sweep' | 'volume' | 'list';

/** A ray that saw the sun, with all that a later fit needs. Angles are degrees. */
export interface Hit {
  radar: string;
  /** ISO 8601, UTC, with milliseconds. */
  time: string;
  /** As the antenna reads. */
  azimuth: number;
  elevation: number;
  sunAzimuth: number;
  /** Apparent: with refraction. */
  sunElevation: number;
  /** dBm/MHz (Huuskonen et al. 2016, Eq. 1). */
  power: number;
  powerSd: number | null;
  /** Range gates that went into `power`. */
  gates: number | null;
  quantity: string;
  /** dB. */
  zdr: number | null;
  zdrSd: number | null;
  file: string;
  /** The second channel: ZDR, TV or DBZV. */
  zdrQuantity: string | null;
  latitude: number | null;
  longitude: number | null;
  beamWidth: number;
  rayWidth: number;
  wavelengthCm: number;
  pulseWidthUs: number;
  /** This and the constants are null where another program applied them without saying which. */
  bandwidthMhz: number | null;
  radarConstant: number | null;
  radarConstantV: number | null;
  antennaGainDb: number;
  receiverLossDb: number;
  timeSource: TimeSource;
  /** The fields above that hold a default, because the file had no plausible value. */
  defaults: readonly HardwareName[];
  /** Where the time could only be guessed: how far it may be off, in seconds. Else null or absent. */
  timeErrorS?: number | null;
  /** One way. Null or absent where neither the file nor the user states it; none is then assumed. */
  radomeLossDb?: number | null;
}

export interface HitField {
  /** `names` is a list, which tables write with blanks between its items. */
  type: 'text' | 'number' | 'names';
  /** It describes the radar and its mode, so that many hits in a row have the same value. */
  isShared: boolean;
}

const OWN_TEXT: HitField = { type: 'text', isShared: false };
const OWN_NUMBER: HitField = { type: 'number', isShared: false };
const SHARED_TEXT: HitField = { type: 'text', isShared: true };
const SHARED_NUMBER: HitField = { type: 'number', isShared: true };

/** Every field of a hit, in the order of all lists and of the database. A new field goes last. */
export const HIT_SCHEMA: Readonly<Record<keyof Hit, HitField>> = {
  radar: SHARED_TEXT,
  time: OWN_TEXT,
  azimuth: OWN_NUMBER,
  elevation: OWN_NUMBER,
  sunAzimuth: OWN_NUMBER,
  sunElevation: OWN_NUMBER,
  power: OWN_NUMBER,
  powerSd: OWN_NUMBER,
  gates: OWN_NUMBER,
  quantity: SHARED_TEXT,
  zdr: OWN_NUMBER,
  zdrSd: OWN_NUMBER,
  file: OWN_TEXT,
  zdrQuantity: SHARED_TEXT,
  latitude: SHARED_NUMBER,
  longitude: SHARED_NUMBER,
  beamWidth: SHARED_NUMBER,
  rayWidth: SHARED_NUMBER,
  wavelengthCm: SHARED_NUMBER,
  pulseWidthUs: SHARED_NUMBER,
  bandwidthMhz: SHARED_NUMBER,
  radarConstant: SHARED_NUMBER,
  radarConstantV: SHARED_NUMBER,
  antennaGainDb: SHARED_NUMBER,
  receiverLossDb: SHARED_NUMBER,
  timeSource: SHARED_TEXT,
  defaults: { type: 'names', isShared: true },
  timeErrorS: SHARED_NUMBER,
  radomeLossDb: SHARED_NUMBER,
};

export const HIT_FIELDS = Object.keys(HIT_SCHEMA) as readonly (keyof Hit)[];

export function isVertical(quantity: string): boolean {
  return quantity === 'TV' || quantity === 'DBZV';
}

/** The radar constant that went into a quantity's power. */
export function constantOf(quantity: string): 'radarConstant' | 'radarConstantV' {
  return isVertical(quantity) ? 'radarConstantV' : 'radarConstant';
}
