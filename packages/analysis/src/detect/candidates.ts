import { type SunPosition, sunAt } from '../sun.js';
import { RAD, wrap180 } from '../units.js';
import { RAY_STRAY, type Sweep, type SweepOutline } from './sweep.js';

/** The sun's greatest speed across the sky, in degrees a millisecond, with room to spare. */
const SUN_SPEED = 15.1 / 3_600_000;
/** Below this apparent elevation, a sweep that misses the sun does so because it is night. */
const NIGHT_ELEVATION = -1;

export interface Candidate {
  ray: number;
  timeMs: number;
  azimuth: number;
  elevation: number;
  sun: SunPosition;
}

/**
 * Why no ray of a sweep can be near the sun, or null if one may be.
 * @param window How near a ray must come, in degrees.
 */
export function ruleOut(outline: SweepOutline, window: number): 'night' | 'sun-not-near' | null {
  const { site, earliestMs, latestMs } = outline;
  const { elevation } = sunAt(site, (earliestMs + latestMs) / 2);
  const apart = Math.max(outline.lowestElevation - elevation, elevation - outline.highestElevation) - window;
  // The sun climbs at 15°/h · cos(latitude) · sin(azimuth).
  const climb = SUN_SPEED * Math.cos(site.latitude * RAD);
  const margin = (climb * (latestMs - earliestMs)) / 2;
  if (outline.refine && apart <= margin + RAY_STRAY.degrees + climb * RAY_STRAY.ms)
    return ruleOut(outline.refine(), window);
  if (apart <= margin) return null;
  return elevation < NIGHT_ELEVATION ? 'night' : 'sun-not-near';
}

/** The rays within `window` degrees of the sun in azimuth and in elevation, in stored order. */
export function findCandidates(sweep: Sweep, window: number): Candidate[] {
  const firstMs = sweep.rayTimeMs(0);
  const first = sunAt(sweep.site, firstMs);
  const candidates: Candidate[] = [];
  // A bound on the sun's speed in azimuth, good while it moves less than a degree, spares most rays the ephemeris.
  const azimuthSpeed = SUN_SPEED / Math.cos(Math.min(Math.abs(first.elevation) + 1, 90) * RAD);
  for (let ray = 0; ray < sweep.rays; ray++) {
    const timeMs = sweep.rayTimeMs(ray);
    const azimuth = sweep.rayAzimuth(ray);
    const apartMs = Math.abs(timeMs - firstMs);
    const isFar = Math.abs(wrap180(azimuth - first.azimuth)) > window + azimuthSpeed * apartMs;
    if (isFar && SUN_SPEED * apartMs < 1) continue;
    const sun = sunAt(sweep.site, timeMs);
    const elevation = sweep.rayElevation(ray);
    if (Math.abs(wrap180(azimuth - sun.azimuth)) <= window && Math.abs(elevation - sun.elevation) <= window) {
      candidates.push({ ray, timeMs, azimuth, elevation, sun });
    }
  }
  return candidates;
}
