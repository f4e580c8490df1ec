import { wrap180 } from '../units.js';
import type { Sweep } from './sweep.js';

/** The rays that point at most `reach` degrees from an azimuth, in stored order. */
export function raysWithin(sweep: Sweep, azimuth: number, reach: number): number[] {
  const near: number[] = [];
  for (let ray = 0; ray < sweep.rays; ray++)
    if (Math.abs(wrap180(sweep.rayAzimuth(ray) - azimuth)) <= reach) near.push(ray);
  return near;
}
