// Tells a wrong clock from a wrong azimuth.
//
// A low sun at azimuth φ moves by ω sin(latitude) in azimuth and by ω cos(latitude) sin φ in elevation, ω = 15°/h.
// A clock that is fast computes the sun too far along. That gives one azimuth bias all day, but elevation biases
// of opposite sign at sunrise and at sunset, which a wrong azimuth does not.

import { EARTH_DEGREES_PER_S } from '../fit/timing.js';
import { RAD } from '../units.js';

/** Nearer the equator, a low sun hardly moves in azimuth. */
const LEAST_LATITUDE = 10;
/** Degrees. Sound radars differ by a third of this between sunrise and sunset, so less proves nothing. */
const LEAST_TELLING_SPLIT = 0.15;
/** The split seen over the split that a clock would cause due east and west. The sun rises further north or south. */
const CLOCK_SHARES = [0.5, 1.4];
const NO_CLOCK_SHARE = 0.2;

export interface ClockError {
  /** The error that would give the azimuth bias; positive for a fast clock. */
  seconds: number;
  /** What the elevation biases at sunrise and sunset say of it. */
  evidence: 'confirmed' | 'refuted' | 'open';
}

/** Null near the equator, where no likely clock error gives an azimuth bias. */
export function clockErrorOf(
  azimuthBias: number,
  latitude: number,
  elevationRiseMinusSet: number | null,
): ClockError | null {
  if (Math.abs(latitude) < LEAST_LATITUDE) return null;
  const seconds = -azimuthBias / (EARTH_DEGREES_PER_S * Math.sin(latitude * RAD));
  const expected = -2 * EARTH_DEGREES_PER_S * Math.cos(latitude * RAD) * seconds;
  if (elevationRiseMinusSet === null || Math.abs(expected) < LEAST_TELLING_SPLIT)
    return { seconds, evidence: 'open' };
  const share = elevationRiseMinusSet / expected;
  if (share > CLOCK_SHARES[0] && share < CLOCK_SHARES[1]) return { seconds, evidence: 'confirmed' };
  return { seconds, evidence: share < NO_CLOCK_SHARE ? 'refuted' : 'open' };
}
