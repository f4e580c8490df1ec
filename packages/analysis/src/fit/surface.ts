// The sun's image as a paraboloid in dB: Eqs. 2 and 5–7 of Huuskonen et al. (2016).

import { FALL_DB, fallDb, type Widths } from '../beam.js';
import type { Point } from './points.js';
import {
  dot,
  type GroupMeans,
  levelOf,
  quadraticForm,
  type Regression,
  regress,
  residualVariance,
} from './regression.js';

/** The sun's image: where it is, how wide, and how high for each group of points. */
export interface Image {
  x: number;
  y: number;
  widths: Widths;
  peaks: Map<number, number>;
}

/** An image that was fitted. The slopes of its regression are bx and by, then ax and ay if they were free. */
export interface Surface extends Image {
  points: readonly Point[];
  /** The regression's x is measured from here. */
  origin: number;
  regression: Regression;
}

/** Why there is no surface: the points do not determine one, or it curves upwards. */
export type NoSurface = 'poorly-constrained' | 'no-peak';

export function fallAt(image: Image, point: Point): number {
  return fallDb((point.x - image.x) * point.stretch, point.y - image.y, image.widths);
}

/** NaN for a point whose group has no level. */
export function residualAt(image: Image, point: Point): number {
  return point.power + fallAt(image, point) - (image.peaks.get(point.group) ?? Number.NaN);
}

/**
 * Five parameters, or three if the widths are given; and one more for each further group.
 * Stretched points make the model nonlinear in the centre, so `origin` must then be close to it.
 */
export function fitSurface(
  points: readonly Point[],
  fixed: Widths | null,
  origin: number,
): Surface | NoSurface {
  const regression = regress(
    points.map(({ x: offset, y, power, group, stretch }) => {
      const x = (offset - origin) * stretch;
      return fixed
        ? { terms: [x * stretch, y], value: power + fallDb(x, y, fixed), group }
        : { terms: [x * stretch, y, x * x, y * y], value: power, group };
    }),
  );
  if (!regression) return 'poorly-constrained';
  const [bx, by, freeAx, freeAy] = regression.slopes;
  const ax = fixed ? -FALL_DB / fixed.azimuth ** 2 : freeAx;
  const ay = fixed ? -FALL_DB / fixed.elevation ** 2 : freeAy;
  if (!(ax < 0 && ay < 0)) return 'no-peak';

  const rise = -(bx * bx) / (4 * ax) - (by * by) / (4 * ay); // Eq. 7
  const peaks = new Map<number, number>();
  for (const [group, means] of regression.groups) peaks.set(group, levelOf(regression.slopes, means) + rise);
  return {
    x: origin - bx / (2 * ax), // Eq. 6
    y: -by / (2 * ay),
    widths: fixed ?? { azimuth: Math.sqrt(-FALL_DB / ax), elevation: Math.sqrt(-FALL_DB / ay) }, // Eq. 5
    peaks,
    points,
    origin,
    regression,
  };
}

export function hasFreeWidths(surface: Surface): boolean {
  return surface.regression.slopes.length > 2;
}

export function rmsOf({ regression: { residuals } }: Surface): number {
  return Math.sqrt(dot(residuals, residuals) / residuals.length);
}

/** Standard errors by first-order propagation. Those of fixed widths are 0. */
export function errorsOf(surface: Surface): { x: number; y: number; widths: Widths } {
  const { x, y, origin, widths, regression } = surface;
  const variance = residualVariance(regression);
  const error = (scale: number, gradient: number[]): number =>
    scale *
    Math.sqrt(variance * quadraticForm(gradient.slice(0, regression.slopes.length), regression.covariance));
  const perAx = widths.azimuth ** 2 / (2 * FALL_DB);
  const perAy = widths.elevation ** 2 / (2 * FALL_DB);
  return {
    x: error(perAx, [1, 0, 2 * (x - origin), 0]),
    y: error(perAy, [0, 1, 0, 2 * y]),
    widths: {
      azimuth: error(perAx * widths.azimuth, [0, 0, 1, 0]),
      elevation: error(perAy * widths.elevation, [0, 0, 0, 1]),
    },
  };
}

/** The covariance of a group's peaks in two surfaces that were fitted to the same places about the same origin. */
export function peakCovariance(a: Surface, b: Surface, group: number): number {
  const { covariance, groups, degreesOfFreedom } = a.regression;
  const means = groups.get(group) as GroupMeans;
  const gradient = ({ x, y, origin }: Surface): number[] =>
    means.terms.map((term, i) => [x - origin, y, (x - origin) ** 2, y * y][i] - term);
  const residual = dot(a.regression.residuals, b.regression.residuals) / degreesOfFreedom;
  return residual * (1 / means.count + quadraticForm(gradient(a), covariance, gradient(b)));
}

export function peakOf(surface: Surface, group: number): { value: number; error: number } {
  return {
    value: surface.peaks.get(group) as number,
    error: Math.sqrt(peakCovariance(surface, surface, group)),
  };
}
