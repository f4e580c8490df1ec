// The sun's image as a paraboloid in dB: Eq. 2 of Huuskonen et al. (2016).

import { FALL_DB, type Widths } from '../beam.js';

/** No radar sees the sun this far below its peak. Out there, a chance agreement would have great leverage. */
export const DEEPEST_FALL_DB = 25;

/** Degrees in azimuth and in elevation. */
export interface Offset {
  x: number;
  y: number;
}

export const NO_OFFSET: Offset = { x: 0, y: 0 };

/** Where the sun's image is, how wide, and how high for each group of points. */
export interface Image extends Offset {
  /** The centre lies this far from (x, y) at sunrise, and as far to the other side at sunset. */
  split: Offset;
  widths: Widths;
  /** By group. A group that has no level is missing. */
  peaks: number[];
}

/** The coefficient of the squared offset, in dB per square degree (Eq. 5). */
export function curvatureOf(width: number): number {
  return -FALL_DB / (width * width);
}

export function widthOf(curvature: number): number {
  return Math.sqrt(-FALL_DB / curvature);
}
