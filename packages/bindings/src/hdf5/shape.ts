import { SunhitError } from '@sunhit/analysis';
import { checkLimit } from '../limits.js';

export function unusableGates(fault: string): SunhitError {
  return new SunhitError('damaged-file', `its data ${fault}`);
}

/** Refuses, before anything is allocated, a dataset that cannot be a sweep. */
export function checkShape(shape: number[]): void {
  if (shape.length !== 2) throw unusableGates(`has ${shape.length} dimensions, not two`);
  if (shape.includes(0)) throw unusableGates('is empty');
  checkLimit('gates in a sweep', shape[0] * shape[1]);
  checkLimit('rays in a sweep', shape[0]);
  checkLimit('gates in a ray', shape[1]);
}

/** Chunks may reach past a dataset's edges, so their sum can be far more than the dataset. */
export function checkChunks(shape: number[], chunk: number[], elementSize: number): void {
  const covered = (axis: number): number => Math.ceil(shape[axis] / chunk[axis]) * chunk[axis];
  checkLimit('inflated size', covered(0) * covered(1) * elementSize);
}

/** Whether a shape is that of a scalar, a list, or one row or column. */
export function isList(shape: number[]): boolean {
  if (shape.length > 2 || shape.includes(0) || (shape[0] > 1 && shape[1] > 1)) return false;
  checkLimit('gates in a sweep', (shape[0] ?? 1) * (shape[1] ?? 1));
  return true;
}
