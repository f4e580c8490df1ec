// The normal equations for a correction to an image. They are linear in the coefficients of Eq. 2.

import type { Image } from './image.js';
import { NormalEquations } from './least-squares.js';
import { type Noise, whiten } from './noise.js';
import type { Sample } from './points.js';
import { type Projection, project } from './projection.js';
import { reusableArray } from './workspace.js';

/** The places of the terms: Eq. 2's bx, by, ax and ay, then what sunrise adds to bx and by and sunset takes off. */
export const [BX, BY, AX, AY, SPLIT_X, SPLIT_Y] = [0, 1, 2, 3, 4, 5];
/** The levels of the groups follow. */
export const FIRST_LEVEL = 6;

const design = reusableArray();

/** The groups that some points have, in the order of their levels among the terms. */
export function groupsOf({ points: { group }, members }: Sample): number[] {
  const groups: number[] = [];
  for (let k = 0, last = -1; k < members.length; k++) {
    if (group[members[k]] === last) continue;
    last = group[members[k]];
    if (!groups.includes(last)) groups.push(last);
  }
  return groups;
}

/** The terms of a paraboloid, one column after another, and room for the value. They hold until the next call. */
export function paraboloidColumns(
  { points: { stretch, side, group }, members }: Sample,
  groups: readonly number[],
  { across, along }: Projection,
): Float64Array {
  const count = members.length;
  const columns = design((FIRST_LEVEL + groups.length + 1) * count);
  for (let k = 0; k < count; k++) {
    const i = members[k];
    columns[BX * count + k] = across[k] * stretch[i];
    columns[BY * count + k] = along[k];
    columns[AX * count + k] = across[k] * across[k];
    columns[AY * count + k] = along[k] * along[k];
    columns[SPLIT_X * count + k] = side[i] * across[k] * stretch[i];
    columns[SPLIT_Y * count + k] = side[i] * along[k];
    for (let g = 0; g < groups.length; g++)
      columns[(FIRST_LEVEL + g) * count + k] = groups[g] === group[i] ? 1 : 0;
  }
  return columns;
}

/** The value is each point's residual from `image`, which must have a level for each of `groups`. */
export function imageEquations(
  sample: Sample,
  groups: readonly number[],
  image: Image,
  noise: Noise,
): NormalEquations {
  const count = sample.members.length;
  const terms = FIRST_LEVEL + groups.length;
  const projection = project(image, sample);
  const columns = paraboloidColumns(sample, groups, projection);
  const { residual } = projection;
  for (let k = 0; k < count; k++) columns[terms * count + k] = residual[k];
  whiten(columns, terms + 1, sample, projection, noise);
  const equations = new NormalEquations(terms);
  equations.addColumns(columns, count, 1);
  return equations;
}
