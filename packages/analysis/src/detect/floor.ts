// The floor: noise, wide rain or a constant "no echo" value that fills the rays beside a hit as well.

import type { LoadedRays, RayFilter } from '@sunhit/core-wasm';
import { median } from '../statistics.js';
import { decibels, RAD, wrap180 } from '../units.js';
import { raysWithin } from './rays-within.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

/** Above 60° of elevation, the sun covers so much azimuth that the floor's rays must move out with it. */
const COS_OF_HIGH_ELEVATION = 0.5;
const ROUNDING = 1e-6;

/** The rays within `farthest` degrees of an azimuth, each with its angle from it, clockwise. */
export function offsetsFrom(
  sweep: Sweep,
  azimuth: number,
  farthest: number,
): { ray: number; offset: number }[] {
  const shrink = Math.min(1, Math.cos(sweep.elevation * RAD) / COS_OF_HIGH_ELEVATION);
  const near = [];
  for (const ray of raysWithin(sweep, azimuth, farthest / Math.abs(shrink) + ROUNDING)) {
    const offset = shrink * wrap180(sweep.rayAzimuth(ray) - azimuth);
    if (Math.abs(offset) <= farthest) near.push({ ray, offset });
  }
  return near;
}

/** The rays that show the floor at an azimuth: near it, but clear of the sun. */
export function raysBeside(sweep: Sweep, azimuth: number, settings: DetectionSettings): number[] {
  return offsetsFrom(sweep, azimuth, settings.floorFarthest)
    .filter(({ offset }) => Math.abs(offset) >= settings.floorNearest)
    .map(({ ray }) => ray);
}

/** The mean of the gates near the median is finer than the steps of a moment's codes. */
type Level = 'median' | 'mean';

/** A ray's level in its far gates, or NaN if too few of them hold a value. */
export function levelOf(
  scanner: LoadedRays,
  ray: number,
  filter: RayFilter,
  level: Level = 'median',
): number {
  if (level === 'median') return scanner.median(ray, filter);
  return scanner.scan(ray, { ...filter, nearStart: filter.farStart })?.mean ?? Number.NaN;
}

/** The median of the rays' levels, or null unless more than half of the rays have one. */
export function floorOf(
  scanner: LoadedRays,
  rays: number[],
  filter: RayFilter,
  level?: Level,
): number | null {
  const levels = rays.map((ray) => levelOf(scanner, ray, filter, level)).filter(Number.isFinite);
  return 2 * levels.length > rays.length ? median(levels) : null;
}

/** A power less its floor, subtracted in mW. Both are in dB; the result is NaN if the floor is the greater. */
export function lessFloor(power: number, floor: number | null): number {
  return floor === null ? power : power + decibels(1 - 10 ** ((floor - power) / 10));
}

export function clearsFloor(power: number, floor: number | null, settings: DetectionSettings): boolean {
  return floor === null || power - floor >= settings.floorMarginDb;
}
