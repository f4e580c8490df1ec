// The normal equations for a correction to an image. They are linear in the coefficients of Eq. 2.

import { acrossOf, alongOf, type Image, residualOf, slopeXOf, slopeYOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { type Noise, SweepFilter } from './noise.js';
import type { Sample } from './points.js';

/** The places of the terms: Eq. 2's bx, by, ax and ay, then what sunrise adds to bx and by and sunset takes off. */
export const [BX, BY, AX, AY, SPLIT_X, SPLIT_Y] = [0, 1, 2, 3, 4, 5];
/** The levels of the groups follow. */
export const FIRST_LEVEL = 6;

/** The groups that some points have, in the order of their levels among the terms. */
export function groupsOf({ points, members }: Sample): number[] {
  const groups: number[] = [];
  for (const i of members) if (!groups.includes(points.group[i])) groups.push(points.group[i]);
  return groups;
}

/** The value is each point's residual from `image`, which must have a level for each of `groups`. */
export function imageEquations(
  { points, members }: Sample,
  groups: readonly number[],
  image: Image,
  noise: Noise,
): NormalEquations {
  const terms = FIRST_LEVEL + groups.length;
  const equations = new NormalEquations(terms);
  const filter = new SweepFilter(noise, terms + 1);
  const row = new Float64Array(terms + 1);
  for (const i of members) {
    const across = acrossOf(image, points, i);
    const along = alongOf(image, points, i);
    row[BX] = across * points.stretch[i];
    row[BY] = along;
    row[AX] = across * across;
    row[AY] = along * along;
    row[SPLIT_X] = points.side[i] * row[BX];
    row[SPLIT_Y] = points.side[i] * along;
    for (let k = 0; k < groups.length; k++) row[FIRST_LEVEL + k] = groups[k] === points.group[i] ? 1 : 0;
    row[terms] = residualOf(image, points, i);
    equations.add(
      row,
      filter.whiten(row, points.sweep[i], slopeXOf(image, points, i), slopeYOf(image, points, i)),
    );
  }
  return equations;
}
