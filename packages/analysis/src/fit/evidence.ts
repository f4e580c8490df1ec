// A surface can always be laid through some of many interferers. These tests tell such a one from the sun.

import { FALL_DB } from '../beam.js';
import { splitByGroup } from './groups.js';
import { momentsOf, type Sample } from './points.js';
import { project } from './projection.js';
import type { Surface } from './surface.js';

/** Hits that agree better than this do so by chance. */
const LEAST_SD_DB = 0.1;

/** Whether the surface explains at least half the variance of its hits. A ring of equal powers fits any sun. */
export function showsContrast({ points, members }: Surface, rmsDb: number): boolean {
  let aboutMean = 0;
  for (const alike of splitByGroup(points.group, members))
    aboutMean += alike.length * momentsOf(points.power, alike).sd ** 2;
  return aboutMean >= 2 * members.length * rmsDb ** 2;
}

/** The points that the surface used, and those others of its groups that lie within one width of its centre. */
function pointsUnder(surface: Surface, sample: Sample): number[] {
  const { members } = sample;
  const used = surface.members;
  const { fall, residual } = project(surface, sample);
  const under: number[] = [];
  for (let k = 0, next = 0; k < members.length; k++) {
    const isUsed = next < used.length && used[next] === members[k];
    if (isUsed) next++;
    if (isUsed || (fall[k] <= FALL_DB && !Number.isNaN(residual[k]))) under.push(members[k]);
  }
  return under;
}

/**
 * The natural logarithm of a likelihood ratio over all hits under the beam, the rejected ones too:
 * that the used share of them are the sun's, against all having powers that do not depend on place.
 */
export function evidenceForSun(surface: Surface, sample: Sample, rmsDb: number): number {
  const { points } = sample;
  const { power } = points;
  const used = surface.members.length;
  const under = pointsUnder(surface, sample);
  const share = used / under.length;
  const sd = Math.max(rmsDb * Math.sqrt(used / surface.degreesOfFreedom), LEAST_SD_DB);
  // The more places there were to look, the likelier a chance fit in one of them.
  let evidence = -2 * Math.log(sample.members.length / used);
  for (const members of splitByGroup(points.group, under)) {
    const { mean, sd: ownSd } = momentsOf(power, members);
    const spread = Math.max(ownSd, sd);
    const { residual } = project(surface, { points, members });
    for (let k = 0; k < members.length; k++) {
      const anywhere = (power[members[k]] - mean) / spread;
      const onSun = residual[k] / sd;
      evidence += Math.log(
        share * (spread / sd) * Math.exp((anywhere * anywhere - onSun * onSun) / 2) + (1 - share),
      );
    }
  }
  return evidence;
}
