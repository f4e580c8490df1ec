// The sun's image as a paraboloid in dB: Eq. 2 of Huuskonen et al. (2016).

import { FALL_DB, type Widths } from '../beam.js';
import type { Points } from './points.js';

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

/** A point's offset from the image's centre in azimuth, as the mean ray would see it. */
export function acrossOf(image: Image, points: Points, i: number): number {
  return (points.x[i] - image.x - points.side[i] * image.split.x) * points.stretch[i];
}

/** The same in elevation. */
export function alongOf(image: Image, points: Points, i: number): number {
  return points.y[i] - image.y - points.side[i] * image.split.y;
}

/** How far below its peak the image is at a point. */
export function fallAt(image: Image, points: Points, i: number): number {
  const across = acrossOf(image, points, i) / image.widths.azimuth;
  const along = alongOf(image, points, i) / image.widths.elevation;
  return FALL_DB * (across * across + along * along);
}

/** A point's power minus the image's. NaN if its group has no level. */
export function residualOf(image: Image, points: Points, i: number): number {
  return points.power[i] + fallAt(image, points, i) - (image.peaks[points.group[i]] ?? Number.NaN);
}

/** The coefficient of the squared offset, in dB per square degree (Eq. 5). */
export function curvatureOf(width: number): number {
  return -FALL_DB / (width * width);
}

export function widthOf(curvature: number): number {
  return Math.sqrt(-FALL_DB / curvature);
}

/** By how many dB a point's power rises for each degree that the image moves in azimuth. */
export function slopeXOf(image: Image, points: Points, i: number): number {
  return -2 * curvatureOf(image.widths.azimuth) * acrossOf(image, points, i) * points.stretch[i];
}

/** The same in elevation. */
export function slopeYOf(image: Image, points: Points, i: number): number {
  return -2 * curvatureOf(image.widths.elevation) * alongOf(image, points, i);
}
