// The floor: noise, wide rain or a constant "no echo" value that fills the rays beside a hit as well.

import type { RayFilter, RayScanner } from '@sunhit/core-wasm';
import { median } from '../statistics.js';
import { decibels, RAD, wrap180 } from '../units.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

/** Above 60° of elevation, the sun covers so much azimuth that the floor's rays must move out with it. */
const COS_OF_HIGH_ELEVATION = 0.5;

/** The rays that show the floor at an azimuth: near it, but clear of the sun. */
export function raysBeside(sweep: Sweep, azimuth: number, settings: DetectionSettings): number[] {
  const shrink = Math.min(1, Math.cos(sweep.elevation * RAD) / COS_OF_HIGH_ELEVATION);
  const beside: number[] = [];
  for (let ray = 0; ray < sweep.rays; ray++) {
    const apart = shrink * Math.abs(wrap180(sweep.rayAzimuth(ray) - azimuth));
    if (apart >= settings.floorNearest && apart <= settings.floorFarthest) beside.push(ray);
  }
  return beside;
}

/**
 * The median of the rays' levels in their far gates, or null unless more than half of the rays have one.
 * @param level The mean of the gates near the median is finer than the steps of a moment's codes.
 */
export function floorOf(
  scanner: RayScanner,
  rays: number[],
  filter: RayFilter,
  level: 'median' | 'mean' = 'median',
): number | null {
  const far = { ...filter, nearStart: filter.farStart };
  const levels = rays.map((ray) => scanner.scan(ray, far)?.[level] ?? Number.NaN).filter(Number.isFinite);
  return 2 * levels.length > rays.length ? median(levels) : null;
}

/** A power less its floor, subtracted in mW. Both are in dB; the result is NaN if the floor is the greater. */
export function lessFloor(power: number, floor: number | null): number {
  return floor === null ? power : power + decibels(1 - 10 ** ((floor - power) / 10));
}

export function clearsFloor(power: number, floor: number | null, settings: DetectionSettings): boolean {
  return floor === null || power - floor >= settings.floorMarginDb;
}
