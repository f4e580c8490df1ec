// Where each sweep lies. Version 1 has runs of rays in the root's variables, and version 2 a group for each sweep.

import { SunhitError } from '@sunhit/analysis';
import { checkLimit, LIMITS } from '../../limits.js';
import { attempt } from '../damage.js';
import { lacking } from '../odim/dataset.js';
import type { Group } from './group.js';

export interface Part {
  /** It holds the variables of the rays. */
  group: Group;
  /** The sweep's place in the file. */
  index: number;
  /** The rows of its first and last ray. */
  first: number;
  last: number;
  /** In lower case; empty if the file does not say. */
  mode: string;
  fixedAngle: number;
}

export interface Listed {
  name: string;
  part: Part | SunhitError;
}

function runsOfRays(root: Group): Listed[] {
  const count = root.variable('sweep_start_ray_index')?.length ?? 0;
  // A vertical scan may call each of its rays a sweep, and is to be told for what it is.
  if (count > LIMITS['rays in a sweep']) checkLimit('sweeps in a file', count);
  const [starts, ends, angles] = ['sweep_start_ray_index', 'sweep_end_ray_index', 'fixed_angle'].map((name) =>
    root.variable(name)?.values(0, count - 1),
  );
  const modes = root.texts('sweep_mode');
  const rays = root.variable('azimuth')?.length ?? 0;
  return Array.from(starts?.subarray(0, count) ?? [], (first, index) => {
    const name = `sweep ${index + 1}`;
    const statedLast = ends?.[index] ?? (starts?.[index + 1] ?? rays) - 1;
    // Files that were cropped with a netCDF tool keep their old indexes.
    const last = Math.min(statedLast, rays - 1);
    if (!(Number.isInteger(first) && Number.isInteger(last) && first >= 0 && first <= last))
      return { name, part: lacking('rays') };
    const mode = (modes[index] ?? modes[0] ?? '').toLowerCase();
    return {
      name,
      part: { group: root, index, first, last, mode, fixedAngle: angles?.[index] ?? Number.NaN },
    };
  });
}

/** Some writers list other names than their groups have. */
function groupNames(root: Group): string[] {
  const present = root.node.childNames();
  const listed = root.texts('sweep_group_name');
  checkLimit('sweeps in a file', listed.length);
  if (listed.length > 0 && listed.every((name) => present.includes(name))) return [...new Set(listed)];
  const numberOf = (name: string): number => Number(/^sweep_?(\d+)$/.exec(name)?.[1]);
  const numbered = present.filter((name) => numberOf(name) >= 0).sort((a, b) => numberOf(a) - numberOf(b));
  return numbered.length > 0 ? numbered : listed;
}

function groupsOfRays(root: Group): Listed[] {
  const names = groupNames(root);
  checkLimit('sweeps in a file', names.length);
  const open = (name: string, index: number): Part => {
    const group = root.inner(name);
    if (!group) throw new SunhitError('damaged-file', 'its group is missing');
    const rays = group.variable('time')?.length ?? 0;
    if (rays === 0) throw lacking('time');
    const own = (group.variable('fixed_angle') ?? group.variable('sweep_fixed_angle'))?.at(0) ?? Number.NaN;
    const fixedAngle = Number.isNaN(own) ? root.number('sweep_fixed_angle', index) : own;
    const mode = (group.texts('sweep_mode')[0] ?? '').toLowerCase();
    return { group, index, first: 0, last: rays - 1, mode, fixedAngle };
  };
  return names.map((name, index) => ({ name, part: attempt(() => open(name, index)) }));
}

export function listSweeps(root: Group): Listed[] {
  return root.variable('sweep_start_ray_index') && root.variable('time')
    ? runsOfRays(root)
    : groupsOfRays(root);
}

/** A variable's values for the rays of a sweep; all NaN if there is no such variable. */
export function perRay({ group, first, last }: Part, name: string): Float64Array {
  checkLimit('rays in a sweep', last + 1 - first);
  const variable = group.variable(name);
  if (variable?.shape.length === 1 && variable.length > 1) return variable.values(first, last);
  return new Float64Array(last + 1 - first).fill(
    variable && variable.shape.length < 2 ? variable.at(0) : Number.NaN,
  );
}
