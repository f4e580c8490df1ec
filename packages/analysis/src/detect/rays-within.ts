import { wrap180 } from '../units.js';
import type { Sweep } from './sweep.js';

/** The rays that point at most `reach` degrees from an azimuth, in stored order. */
export function raysWithin(sweep: Sweep, azimuth: number, reach: number): number[] {
  const { rays, rayAzimuth, evenStep } = sweep;
  const near: number[] = [];
  for (let ray = 0; ray < rays; ray++) {
    const excess = Math.abs(wrap180(rayAzimuth(ray) - azimuth)) - reach;
    if (excess <= 0) near.push(ray);
    else if (evenStep && excess > 2 * evenStep) ray += Math.floor(excess / evenStep) - 1;
  }
  return near;
}
