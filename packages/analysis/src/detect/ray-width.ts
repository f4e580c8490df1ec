import { median } from '../statistics.js';
import { wrap180 } from '../units.js';

/** Rays that are closer than this share of 360°/rays do not fill the circle. */
const FULL_CIRCLE_SHARE = 0.95;
const LEAST_WIDTH = 0.01;
/** Steps that are measured, spread over the sweep. */
const SAMPLES = 64;

/** The angle that a ray covers: 360° over the rays, or the median step of the azimuths in a sector scan. */
export function rayWidthOf(rays: number, rayAzimuth: (ray: number) => number): number {
  const nominal = 360 / rays;
  const steps: number[] = [];
  for (let ray = 1; ray < rays; ray += Math.ceil(rays / SAMPLES)) {
    const step = Math.abs(wrap180(rayAzimuth(ray) - rayAzimuth(ray - 1)));
    if (step >= 0) steps.push(step);
  }
  const measured = median(steps);
  return measured > LEAST_WIDTH && measured < FULL_CIRCLE_SHARE * nominal ? measured : nominal;
}
