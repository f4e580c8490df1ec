// A surface can always be laid through some of many interferers. These tests tell such a one from the sun.

import { FALL_DB } from '../beam.js';
import { groupBy, mean, standardDeviation } from '../statistics.js';
import type { Point } from './points.js';
import { dot, residualVariance } from './regression.js';
import { fallAt, residualAt, type Surface } from './surface.js';

const LEAST_SD_DB = 0.1;

function powersByGroup(points: readonly Point[]): [Point[], number[]][] {
  return [...groupBy(points, ({ group }) => group).values()].map((group) => [
    group,
    group.map(({ power }) => power),
  ]);
}

/** Whether the surface explains at least half the variance of its hits. A ring of equal powers fits any sun. */
export function showsContrast({ points, regression: { residuals } }: Surface): boolean {
  let aboutMean = 0;
  for (const [, powers] of powersByGroup(points)) aboutMean += powers.length * standardDeviation(powers) ** 2;
  return aboutMean >= 2 * dot(residuals, residuals);
}

/**
 * The natural logarithm of a likelihood ratio over all hits under the beam, the rejected ones too:
 * that the used share of them are the sun's, against all having powers that do not depend on place.
 */
export function evidenceForSun(surface: Surface, points: readonly Point[]): number {
  const used = new Set(surface.points);
  const under = points.filter(
    (point) => used.has(point) || (surface.peaks.has(point.group) && fallAt(surface, point) <= FALL_DB),
  );
  const share = used.size / under.length;
  const sd = Math.max(Math.sqrt(residualVariance(surface.regression)), LEAST_SD_DB);
  // The more places there were to look, the likelier a chance fit in one of them.
  let evidence = -2 * Math.log(points.length / used.size);
  for (const [group, powers] of powersByGroup(under)) {
    const centre = mean(powers);
    const spread = Math.max(standardDeviation(powers), sd);
    for (const point of group) {
      const exponent = (((point.power - centre) / spread) ** 2 - (residualAt(surface, point) / sd) ** 2) / 2;
      evidence += Math.log(share * (spread / sd) * Math.exp(exponent) + (1 - share));
    }
  }
  return evidence;
}
