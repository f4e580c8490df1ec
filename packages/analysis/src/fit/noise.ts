// What makes hits miss the sun's image. Most of it is jitter in pointing, which counts where the image is
// steep, and most of that is shared by the hits of one sweep.

import { type Image, slopeXOf, slopeYOf } from './image.js';
import type { Points } from './points.js';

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

export function varianceOf(variances: Variances, slopeX: number, slopeY: number): number {
  return variances[0] + variances[1] * slopeX * slopeX + variances[2] * slopeY * slopeY;
}

/** The standard deviation of one point's power. */
export function noiseAt({ own, shared }: Noise, image: Image, points: Points, i: number): number {
  const slopeX = slopeXOf(image, points, i);
  const slopeY = slopeYOf(image, points, i);
  return Math.sqrt(varianceOf(own, slopeX, slopeY) + varianceOf(shared, slopeX, slopeY));
}

/**
 * Makes the rows of a regression independent, which gives generalised least squares. It is a Kalman filter
 * whose state is the sweep's own level and pointing: each row loses what the sweep's earlier rows predict of it.
 */
export class SweepFilter {
  private readonly noise: Noise;
  /** For each column of the rows, its three states. */
  private readonly states: Float64Array;
  private sweep = -1;
  // The states' covariance: l is the level.
  private ll = 0;
  private lx = 0;
  private ly = 0;
  private xx = 0;
  private xy = 0;
  private yy = 0;

  constructor(noise: Noise, columns: number) {
    this.noise = noise;
    this.states = new Float64Array(3 * columns);
  }

  /** Replaces a row by its innovation, and returns that one's weight. Rows must come sweep by sweep. */
  whiten(row: Float64Array, sweep: number, slopeX: number, slopeY: number): number {
    const { states, noise } = this;
    if (sweep !== this.sweep) {
      this.sweep = sweep;
      for (let i = 0; i < states.length; i++) states[i] = 0;
      this.ll = noise.shared[0];
      this.xx = noise.shared[1];
      this.yy = noise.shared[2];
      this.lx = this.ly = this.xy = 0;
    }
    const l = this.ll + this.lx * slopeX + this.ly * slopeY;
    const x = this.lx + this.xx * slopeX + this.xy * slopeY;
    const y = this.ly + this.xy * slopeX + this.yy * slopeY;
    const weight = 1 / (l + x * slopeX + y * slopeY + varianceOf(noise.own, slopeX, slopeY));
    for (let column = 0, at = 0; at < states.length; column++, at += 3) {
      row[column] -= states[at] + states[at + 1] * slopeX + states[at + 2] * slopeY;
      const surprise = weight * row[column];
      states[at] += l * surprise;
      states[at + 1] += x * surprise;
      states[at + 2] += y * surprise;
    }
    this.ll -= weight * l * l;
    this.lx -= weight * l * x;
    this.ly -= weight * l * y;
    this.xx -= weight * x * x;
    this.xy -= weight * x * y;
    this.yy -= weight * y * y;
    return weight;
  }
}
