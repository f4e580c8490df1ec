// A sample's points as seen from an image of the sun.

import { curvatureOf, type Image } from './image.js';
import type { Sample } from './points.js';
import { reusableArray } from './workspace.js';

/** Columns in the order of the sample's members. They are longer than that, and hold until the next projection. */
export interface Projection {
  /** The offsets from the image's centre in azimuth, as the mean ray would see it, and in elevation. */
  across: Float64Array;
  along: Float64Array;
  /** By how many dB the power rises for each degree that the image moves in azimuth, and in elevation. */
  slopeX: Float64Array;
  slopeY: Float64Array;
  /** How far below its peak the image is. */
  fall: Float64Array;
  /** The power minus the image's. NaN if the point's group has no level. */
  residual: Float64Array;
}

const arrays = Array.from({ length: 6 }, reusableArray);

export function project(image: Image, { points, members }: Sample): Projection {
  const count = members.length;
  const across = arrays[0](count);
  const along = arrays[1](count);
  const slopeX = arrays[2](count);
  const slopeY = arrays[3](count);
  const fall = arrays[4](count);
  const residual = arrays[5](count);
  const { x, y, power, side, stretch, group } = points;
  const { x: centreX, y: centreY, peaks, widths } = image;
  const { x: splitX, y: splitY } = image.split;
  const ax = curvatureOf(widths.azimuth);
  const ay = curvatureOf(widths.elevation);
  for (let k = 0, lastGroup = -1, peak = 0; k < count; k++) {
    const i = members[k];
    if (group[i] !== lastGroup) {
      lastGroup = group[i];
      peak = +(peaks[lastGroup] ?? Number.NaN);
    }
    const u = (x[i] - centreX - side[i] * splitX) * stretch[i];
    const v = y[i] - centreY - side[i] * splitY;
    across[k] = u;
    along[k] = v;
    slopeX[k] = -2 * ax * u * stretch[i];
    slopeY[k] = -2 * ay * v;
    fall[k] = -ax * u * u - ay * v * v;
    residual[k] = power[i] + fall[k] - peak;
  }
  return { across, along, slopeX, slopeY, fall, residual };
}
