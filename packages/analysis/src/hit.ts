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

/** The fields of a hit, in the order of every table. */
export const HIT_FIELDS = [
  'radar',
  'time',
  'azimuth',
  'elevation',
  'sunAzimuth',
  'sunElevation',
  'power',
  'powerSd',
  'gates',
  'quantity',
  'zdr',
  'zdrSd',
  'file',
  'zdrQuantity',
  'latitude',
  'longitude',
  'beamWidth',
  'rayWidth',
  'wavelengthCm',
  'pulseWidthUs',
  'bandwidthMhz',
  'radarConstant',
  'radarConstantV',
  'antennaGainDb',
  'receiverLossDb',
  'timeSource',
  'defaults',
  'timeErrorS',
  'radomeLossDb',
] as const satisfies readonly (keyof Hit)[];

export function isVertical(quantity: string): boolean {
  return quantity === 'TV' || quantity === 'DBZV';
}

/** The radar constant that went into a quantity's power. */
export function constantOf(quantity: string): 'radarConstant' | 'radarConstantV' {
  return isVertical(quantity) ? 'radarConstantV' : 'radarConstant';
}
