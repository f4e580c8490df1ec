import type { Sector } from './sectors.js';

/** Why there is no tilt, and what would help. */
export const TILT_FAILURES = {
  'no-fit': 'the hits give no fit of the beam to start from',
  'narrow-azimuths': 'the hits span too few azimuths: it takes months, or hits at high elevations',
  'poorly-constrained':
    'the hits leave the tilt uncertain, or their sectors of azimuth contradict a simple lean: it takes months of steady pointing',
} as const;

/** Degrees. The estimates are null unless the status is `ok`. */
export interface Tilt {
  radar: string;
  status: 'ok' | keyof typeof TILT_FAILURES;
  used: number;
  tilt: number | null;
  tiltError: number | null;
  /** Where the axis leans to: the azimuth at which elevations read highest. Null if the tilt is insignificant. */
  direction: number | null;
  directionError: number | null;
  /** The part of the elevation bias that is the same all round. */
  elevationBias: number | null;
  elevationBiasError: number | null;
  /** How far ahead the radar's clock would have to be to mimic the tilt's east–west part, which it does exactly. */
  clockEquivalentS: number | null;
  /** The rms by which the sectors' own elevation biases miss the best lean. It is given for a declined tilt too. */
  sectorMisfit: number | null;
}

export interface TiltFit {
  tilt: Tilt;
  sectors: Sector[];
  /** The model's elevation bias is offset + north · cos φ + east · sin φ. */
  model: { offset: number; north: number; east: number } | null;
}

/** A change that monitoring has found. Only the steps in a bias matter here. */
export interface KnownChange {
  kind: string;
  series: string | null;
  date: string;
  value: number;
}
