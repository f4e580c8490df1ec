import { type Site, type SunPosition, sunAt } from '../sun.js';
import { RAD, wrap180 } from '../units.js';
import { raysWithin } from './rays-within.js';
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

/** The sun at the last outline for which it was computed. The sweeps of a volume mostly need no other. */
const last = { latitude: Number.NaN, longitude: Number.NaN, timeMs: Number.NaN, elevation: Number.NaN };

/** How far the sun's elevation can be from the last one. Refraction adds less than its own speed to that. */
function doubtOfLast({ latitude, longitude }: Site, timeMs: number): number {
  const isSameSite = latitude === last.latitude && longitude === last.longitude;
  return isSameSite ? 2 * SUN_SPEED * Math.abs(timeMs - last.timeMs) : Number.POSITIVE_INFINITY;
}

function apartFrom({ lowestElevation, highestElevation }: SweepOutline, elevation: number): number {
  return Math.max(lowestElevation - elevation, elevation - highestElevation);
}

/**
 * Why no ray of a sweep can be near the sun, or null if one may be.
 * @param window How near a ray must come, in degrees.
 */
export function ruleOut(outline: SweepOutline, window: number): 'night' | 'sun-not-near' | null {
  const { site, earliestMs, latestMs } = outline;
  const timeMs = (earliestMs + latestMs) / 2;
  // The sun climbs at 15°/h · cos(latitude) · sin(azimuth).
  const climb = SUN_SPEED * Math.cos(site.latitude * RAD);
  const margin = (climb * (latestMs - earliestMs)) / 2;
  const reach = margin + RAY_STRAY.degrees + climb * RAY_STRAY.ms;
  const clearance = Math.min(
    apartFrom(outline, last.elevation) - window - reach,
    Math.abs(last.elevation - NIGHT_ELEVATION),
  );
  if (!(clearance > doubtOfLast(site, timeMs))) {
    last.elevation = sunAt(site, timeMs).elevation;
    last.latitude = site.latitude;
    last.longitude = site.longitude;
    last.timeMs = timeMs;
  }
  const { elevation } = last;
  const apart = apartFrom(outline, elevation) - window;
  if (outline.refine && apart <= reach) return ruleOut(outline.refine(), window);
  if (apart <= margin) return null;
  return elevation < NIGHT_ELEVATION ? 'night' : 'sun-not-near';
}

export function candidateAt(sweep: Sweep, ray: number): Candidate {
  const timeMs = sweep.rayTimeMs(ray);
  const sun = sunAt(sweep.site, timeMs);
  return { ray, timeMs, azimuth: sweep.rayAzimuth(ray), elevation: sweep.rayElevation(ray), sun };
}

/**
 * The rays within `window` degrees of the sun in azimuth and in elevation, in stored order.
 * Bounds on the sun's speed spare the ephemeris for all rays but those at the window's edge.
 */
export function findCandidates(sweep: Sweep, window: number): number[] {
  let knownMs = sweep.rayTimeMs(0);
  let sun = sunAt(sweep.site, knownMs);
  // The bound in azimuth is good while the sun moves less than a degree.
  const stretchAt = (elevation: number): number => 1 / Math.cos(Math.min(Math.abs(elevation) + 1, 90) * RAD);
  let stretch = stretchAt(sun.trueElevation);
  const drift = SUN_SPEED * (sweep.durationMs ?? Number.NaN);
  const candidates: number[] = [];
  for (const ray of raysWithin(sweep, sun.azimuth, drift < 1 ? window + stretch * drift : 180)) {
    const timeMs = sweep.rayTimeMs(ray);
    const azimuth = sweep.rayAzimuth(ray);
    const elevation = sweep.rayElevation(ray);
    const moved = SUN_SPEED * Math.abs(timeMs - knownMs);
    const azimuthRoom = window - Math.abs(wrap180(azimuth - sun.azimuth));
    const elevationRoom = window - Math.abs(elevation - sun.elevation);
    const room = moved < 1 ? Math.min(azimuthRoom / stretch, elevationRoom / 2) : 0;
    if (room < -moved) continue;
    if (!(room > moved)) {
      knownMs = timeMs;
      sun = sunAt(sweep.site, timeMs);
      stretch = stretchAt(sun.trueElevation);
      if (
        !(Math.max(Math.abs(wrap180(azimuth - sun.azimuth)), Math.abs(elevation - sun.elevation)) <= window)
      )
        continue;
    }
    candidates.push(ray);
  }
  return candidates;
}
