// For formats that state each ray's angles and time: what to make of values that are missing or cannot be right.

import { median, RAY_STRAY, type Site, type Sweep, type SweepOutline, wrap180 } from '@sunhit/analysis';
import { lacking } from './odim/dataset.js';
import { extent } from './odim/per-ray.js';
import { tidyName } from './odim/source.js';

const ELEVATION_NOTE = "the rays' elevations contradict their sweep's, which is used instead";
export const GUESSED_TIMES_NOTE =
  "the file does not say when in a sweep each ray was taken, so hits' times are guessed";

/** A ray with NaN for its azimuth or its time is passed over. */
export interface Rays {
  azimuths: Float64Array;
  elevations: Float64Array;
  timesMs: Float64Array;
  timeSource: Sweep['timeSource'];
  timeErrorS?: number;
}

/** Some files give −0.2° as 359.8°. NaN for what is no elevation of a sweep in azimuth. */
export function asElevation(degrees: number): number {
  const elevation = Math.abs(degrees) <= 360 ? wrap180(degrees) : Number.NaN;
  return elevation >= -10 && elevation <= 95 ? elevation : Number.NaN;
}

export function medianOfStated(values: Float64Array): number {
  const stated = values.filter(Number.isFinite);
  return stated.length > 0 ? median(Array.from(stated)) : Number.NaN;
}

/** The rays' elevations, with the sweep's own where they are missing, were never filled in, or contradict it. */
export function settleElevations(stated: Float64Array, nominal: number, notes: Set<string>): Float64Array {
  const elevations = stated.map(asElevation);
  let strays = 0;
  for (const elevation of elevations) if (Math.abs(elevation - nominal) > RAY_STRAY.degrees) strays++;
  if (2 * strays > elevations.length || (nominal !== 0 && elevations.every((elevation) => elevation === 0))) {
    notes.add(ELEVATION_NOTE);
    return elevations.fill(nominal);
  }
  return elevations.map((elevation) => (Number.isNaN(elevation) ? nominal : elevation));
}

/** Times for rays that follow one another evenly. */
export function evenTimes(rays: number, startMs: number, durationMs: number): Float64Array {
  return new Float64Array(rays).map((_, ray) => startMs + ((ray + 0.5) * durationMs) / rays);
}

export function outlineOfRays(site: Site, elevations: Float64Array, timesMs: Float64Array): SweepOutline {
  const [lowestElevation, highestElevation] = extent(elevations);
  const [earliestMs, latestMs] = extent(timesMs);
  return { site, lowestElevation, highestElevation, earliestMs, latestMs };
}

/** @throws SunhitError if no ray has both an azimuth and a time. */
export function sweepOfRays(
  rays: Rays,
): Pick<Sweep, 'rayAzimuth' | 'rayElevation' | 'rayTimeMs' | 'timeSource' | 'timeErrorS'> {
  const { azimuths, elevations, timesMs } = rays;
  const isUsable = (ray: number): boolean => Math.abs(azimuths[ray]) <= 720 && Number.isFinite(timesMs[ray]);
  const first = azimuths.findIndex((_, ray) => isUsable(ray));
  if (first < 0) throw lacking('azimuths');
  return {
    rayAzimuth: (ray) => (isUsable(ray) ? azimuths[ray] : Number.NaN),
    rayElevation: (ray) => elevations[ray] ?? elevations[first],
    rayTimeMs: (ray) => timesMs[ray] || timesMs[first],
    timeSource: rays.timeSource,
    timeErrorS: rays.timeErrorS,
  };
}

/** Computes a value when it is first asked for. */
export function once<Value extends object>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

/** A radar's name without control characters; undefined for what writers put where they have none. */
export function asRadarName(text: string | undefined): string | undefined {
  const name = text && tidyName(text);
  return name && !/^(none|null|unknown|n\/a)$/i.test(name) ? name : undefined;
}

/** Undefined unless both are on the globe, and not both left at zero. */
export function asSite(latitude = Number.NaN, longitude = Number.NaN): Site | undefined {
  const isPlace =
    Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360 && (latitude !== 0 || longitude !== 0);
  return isPlace ? { latitude, longitude: longitude > 180 ? longitude - 360 : longitude } : undefined;
}
