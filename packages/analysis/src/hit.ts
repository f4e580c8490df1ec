import type { HardwareName } from './hardware.js';
import { compareText } from './statistics.js';
import { wrap180 } from './units.js';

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
] as const satisfies readonly (keyof Hit)[];

/** A hit with its time as a number. */
export interface TimedHit {
  hit: Hit;
  timeMs: number;
}

// Other programs cut times to whole seconds and azimuths to two decimals.
const SAME_TIME_MS = 1500;
const SAME_ANGLE = 0.02;

export function isVertical(quantity: string): boolean {
  return quantity === 'TV' || quantity === 'DBZV';
}

/** The radar constant that went into a quantity's power. */
export function constantOf(quantity: string): 'radarConstant' | 'radarConstantV' {
  return isVertical(quantity) ? 'radarConstantV' : 'radarConstant';
}

function isSameRay(a: Hit, b: Hit): boolean {
  return (
    Math.abs(wrap180(a.azimuth - b.azimuth)) < SAME_ANGLE && Math.abs(a.elevation - b.elevation) < SAME_ANGLE
  );
}

/** A ray may come in a file for each quantity. The order is that in which one file's quantities are taken. */
function isBetter(a: Hit, b: Hit): boolean {
  const rank = ({ quantity }: Hit): number => ['DBZV', 'TV', 'DBZH', 'TH'].indexOf(quantity);
  return (rank(a) - rank(b) || b.defaults.length - a.defaults.length) > 0;
}

/** One radar's hits in an order that depends on them alone, each ray once, as its best copy. */
export function distinctHits(hits: readonly Hit[]): TimedHit[] {
  const sorted = hits
    .map((hit) => ({ hit, timeMs: Date.parse(hit.time) }))
    .sort(
      (a, b) =>
        a.timeMs - b.timeMs ||
        a.hit.azimuth - b.hit.azimuth ||
        a.hit.elevation - b.hit.elevation ||
        compareText(a.hit.quantity, b.hit.quantity) ||
        a.hit.power - b.hit.power,
    );
  const distinct: TimedHit[] = [];
  for (const timed of sorted) {
    let twin = -1;
    for (let i = distinct.length - 1; i >= 0 && twin < 0; i--) {
      if (timed.timeMs - distinct[i].timeMs > SAME_TIME_MS) break;
      if (isSameRay(distinct[i].hit, timed.hit)) twin = i;
    }
    if (twin < 0) distinct.push(timed);
    else if (isBetter(timed.hit, distinct[twin].hit)) distinct[twin] = timed;
  }
  return distinct;
}
