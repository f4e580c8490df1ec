// What makes hits miss the sun's image. Most of it is jitter in pointing, which counts where the image is
// steep, and most of that is shared by the hits of one sweep.

import type { Sample } from './points.js';
import type { Projection } from './projection.js';
import { reusableArray } from './workspace.js';

/** The variances of the level (dB²), and of the pointing in azimuth and in elevation (degrees²). */
export type Variances = readonly [level: number, x: number, y: number];

export interface Noise {
  /** What differs from hit to hit. */
  own: Variances;
  /** What the hits of one sweep have in common. */
  shared: Variances;
  /** The variances count as much as this many residuals of the period that is fitted. */
  trust: number;
}

/** Equal weights, as in the paper. The 0.5 dB only sets the scale against prior knowledge. */
export const WHITE_NOISE: Noise = { own: [0.5 ** 2, 0, 0], shared: [0, 0, 0], trust: 0 };

/** That of the median NEXRAD radar. */
export const TYPICAL_NOISE: Noise = {
  own: [0.12 ** 2, 0.012 ** 2, 0.014 ** 2],
  shared: [0.2 ** 2, 0.02 ** 2, 0.02 ** 2],
  trust: 0,
};

const [deviations, gainsOf] = [reusableArray(), reusableArray()];

/** The standard deviation of the power at each of a projection's points. It holds until the next call. */
export function noiseOf({ own, shared }: Noise, { slopeX, slopeY }: Projection, count: number): Float64Array {
  const level = own[0] + shared[0];
  const x = own[1] + shared[1];
  const y = own[2] + shared[2];
  const sds = deviations(count);
  for (let k = 0; k < count; k++)
    sds[k] = Math.sqrt(level + x * slopeX[k] * slopeX[k] + y * slopeY[k] * slopeY[k]);
  return sds;
}

/**
 * A Kalman filter whose state is a sweep's own level and pointing. For each point it gives five numbers: 0 at the
 * start of a sweep and else 1, the three gains, and one over the innovation's standard deviation.
 */
function kalmanGains(
  { points: { sweep }, members }: Sample,
  { slopeX, slopeY }: Projection,
  { own, shared }: Noise,
): Float64Array {
  const gains = gainsOf(5 * members.length);
  // The state's covariance, in which l is the level.
  let [ll, lx, ly, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < members.length; k++) {
    const goesOn = k > 0 && sweep[members[k]] === sweep[members[k - 1]];
    if (!goesOn) {
      ll = shared[0];
      xx = shared[1];
      yy = shared[2];
      lx = ly = xy = 0;
    }
    const sx = slopeX[k];
    const sy = slopeY[k];
    const l = ll + lx * sx + ly * sy;
    const x = lx + xx * sx + xy * sy;
    const y = ly + xy * sx + yy * sy;
    const weight = 1 / (l + own[0] + (x + own[1] * sx) * sx + (y + own[2] * sy) * sy);
    gains[5 * k] = goesOn ? 1 : 0;
    gains[5 * k + 1] = weight * l;
    gains[5 * k + 2] = weight * x;
    gains[5 * k + 3] = weight * y;
    gains[5 * k + 4] = Math.sqrt(weight);
    ll -= weight * l * l;
    lx -= weight * l * x;
    ly -= weight * l * y;
    xx -= weight * x * x;
    xy -= weight * x * y;
    yy -= weight * y * y;
  }
  return gains;
}

/**
 * Makes a regression's rows independent and of unit variance, which gives generalised least squares: each row
 * loses what the earlier rows of its sweep predict of it. There are `width` columns, one after another.
 */
export function whiten(
  columns: Float64Array,
  width: number,
  sample: Sample,
  projection: Projection,
  noise: Noise,
): void {
  const count = sample.members.length;
  const { slopeX, slopeY } = projection;
  const gains = kalmanGains(sample, projection, noise);
  for (let at = 0; at < width * count; ) {
    for (let k = 0, level = 0, x = 0, y = 0; k < count; k++, at++) {
      const goesOn = gains[5 * k];
      const innovation = columns[at] - goesOn * (level + x * slopeX[k] + y * slopeY[k]);
      level = goesOn * level + gains[5 * k + 1] * innovation;
      x = goesOn * x + gains[5 * k + 2] * innovation;
      y = goesOn * y + gains[5 * k + 3] * innovation;
      columns[at] = innovation * gains[5 * k + 4];
    }
  }
}
