// The quantities that are watched, and how their values are written.

import { isoTime, signed } from '../units.js';
import type { AlertSettings } from './settings.js';
import type { Estimate } from './types.js';

interface Quantity {
  label: string;
  unit: '°' | ' dB';
  /** The thresholds for its value, if that has a limit; for the size of a fault; and for the least step. */
  limit: keyof AlertSettings | null;
  scale: keyof AlertSettings;
  step: keyof AlertSettings;
  /** The largest step that the sun can cause in all radars at once. */
  largestSolarStep: number;
}

/** Active regions move the sun's radio centre by up to 0.1°. The rest allows for the step's error. */
const POINTING = {
  unit: '°',
  limit: 'pointing',
  scale: 'pointing',
  step: 'pointingStep',
  largestSolarStep: 0.15,
} as const;

/** The sun's disc adds 0.06° to the width of a 1° beam, so its changing face cannot do much more. */
const WIDTH = {
  unit: '°',
  limit: null,
  scale: 'widthChange',
  step: 'widthStep',
  largestSolarStep: 0.12,
} as const;

const LEVEL = { unit: ' dB', scale: 'receiverDb', step: 'receiverStepDb' } as const;

export const SERIES = {
  azimuthBias: { label: 'azimuth bias', ...POINTING },
  elevationBias: { label: 'elevation bias', ...POINTING },
  azimuthWidth: { label: 'azimuth width', ...WIDTH },
  elevationWidth: { label: 'elevation width', ...WIDTH },
  // The sun's emission has almost no linear polarisation.
  zdr: {
    label: 'solar ZDR',
    unit: ' dB',
    limit: 'zdrDb',
    scale: 'zdrDb',
    step: 'zdrStepDb',
    largestSolarStep: 0.2,
  },
  // The flux table takes the sun out, but for the conversion from 10.7 cm, which is good to about 1 dB.
  receiverBias: { label: 'receiver bias', ...LEVEL, limit: 'receiverDb', largestSolarStep: 1 },
  // An active sun can double its flux within a week.
  flux: { label: 'measured flux', ...LEVEL, limit: null, largestSolarStep: 3 },
} as const satisfies Record<string, Quantity>;

export type SeriesName = keyof typeof SERIES;

export const SERIES_NAMES = Object.keys(SERIES) as SeriesName[];

/** How many times its limit a series must be off to be far past it. */
export function farFactorOf(series: SeriesName, settings: AlertSettings): number {
  return series === 'zdr' ? settings.zdrFarFactor : settings.farFactor;
}

/** YYYY-MM-DD, in UTC. */
export function dateOf(timeMs: number): string {
  return isoTime(timeMs).slice(0, 10);
}

/** "-0.25°", "+0.60 dB": as exact as a correction can be made. */
export function signedAmount(series: SeriesName, value: number): string {
  return signed(value, 2) + SERIES[series].unit;
}

/** "0.25°", "0.60 dB". */
export function amount(series: SeriesName, value: number): string {
  return signedAmount(series, value).slice(1);
}

/** "-0.251 ± 0.008°". An error is never rounded down to nothing. */
export function withError(series: SeriesName, { value, error }: Estimate): string {
  const { unit } = SERIES[series];
  const decimals = unit === '°' ? 3 : 2;
  return `${signed(value, decimals)} ± ${Math.max(error, 10 ** -decimals).toFixed(decimals)}${unit}`;
}
