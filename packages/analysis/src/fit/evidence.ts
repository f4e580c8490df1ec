// A surface can always be laid through some of many interferers. These tests tell such a one from the sun.

import { FALL_DB } from '../beam.js';
import { mean, standardDeviation } from '../statistics.js';
import { splitByGroup } from './groups.js';
import { fallAt, residualOf } from './image.js';
import type { Sample } from './points.js';
import type { Surface } from './surface.js';

/** Hits that agree better than this do so by chance. */
const LEAST_SD_DB = 0.1;

/** Whether the surface explains at least half the variance of its hits. A ring of equal powers fits any sun. */
export function showsContrast({ points, members }: Surface, rmsDb: number): boolean {
  let aboutMean = 0;
  for (const alike of splitByGroup(points.group, members))
    aboutMean += alike.length * standardDeviation(alike.map((i) => points.power[i])) ** 2;
  return aboutMean >= 2 * members.length * rmsDb ** 2;
}

/**
 * The natural logarithm of a likelihood ratio over all hits under the beam, the rejected ones too:
 * that the used share of them are the sun's, against all having powers that do not depend on place.
 */
export function evidenceForSun(surface: Surface, { points, members }: Sample, rmsDb: number): number {
  const used = surface.members;
  const under: number[] = [];
  let next = 0;
  for (const i of members) {
    const isUsed = next < used.length && used[next] === i;
    if (isUsed) next++;
    if (isUsed || (surface.groups.includes(points.group[i]) && fallAt(surface, points, i) <= FALL_DB))
      under.push(i);
  }
  const share = used.length / under.length;
  const sd = Math.max(rmsDb * Math.sqrt(used.length / surface.degreesOfFreedom), LEAST_SD_DB);
  // The more places there were to look, the likelier a chance fit in one of them.
  let evidence = -2 * Math.log(members.length / used.length);
  for (const alike of splitByGroup(points.group, under)) {
    const powers = alike.map((i) => points.power[i]);
    const centre = mean(powers);
    const spread = Math.max(standardDeviation(powers), sd);
    for (const i of alike) {
      const exponent =
        (((points.power[i] - centre) / spread) ** 2 - (residualOf(surface, points, i) / sd) ** 2) / 2;
      evidence += Math.log(share * (spread / sd) * Math.exp(exponent) + (1 - share));
    }
  }
  return evidence;
}
