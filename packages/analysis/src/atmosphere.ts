import { RAD } from './units.js';

const EFFECTIVE_EARTH_RADIUS_KM = 8495;
const K = 5 / 4;
const REFRACTIVITY = 313e-6;

/** The sun's elevation as a radar sees it, from the true one (Holleman and Huuskonen 2013). Degrees. */
export function apparentElevation(trueElevation: number): number {
  const sin = Math.sin(trueElevation * RAD);
  const path = Math.sqrt(sin * sin + (REFRACTIVITY * (4 * K - 2)) / (K - 1)) - sin;
  return trueElevation + (((K - 1) / (2 * K - 1)) * Math.cos(trueElevation * RAD) * path) / RAD;
}

/** The inverse of `apparentElevation`. Refraction changes slowly enough for plain iteration. */
export function trueElevation(apparent: number): number {
  let elevation = apparent;
  for (let i = 0; i < 16; i++) elevation += apparent - apparentElevation(elevation);
  return elevation;
}

/** The range at which a ray reaches a height above the antenna. */
export function rangeAtHeightKm(elevation: number, heightKm: number): number {
  const rise = EFFECTIVE_EARTH_RADIUS_KM * Math.sin(elevation * RAD);
  return Math.sqrt(rise * rise + 2 * EFFECTIVE_EARTH_RADIUS_KM * heightKm + heightKm * heightKm) - rise;
}
