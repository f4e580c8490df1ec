import { SunhitError } from '@sunhit/analysis';
import { checkLimit } from '../limits.js';

export function unusableGates(fault: string): SunhitError {
  return new SunhitError('damaged-file', `its data ${fault}`);
}

/** Refuses, before anything is allocated, a shape that cannot be a sweep's. */
export function checkShape(shape: number[]): void {
  if (shape.length !== 2) throw unusableGates(`has ${shape.length} dimensions, not two`);
  if (shape.includes(0)) throw unusableGates('is empty');
  checkLimit('gates in a sweep', shape[0] * shape[1]);
  checkLimit('rays in a sweep', shape[0]);
  checkLimit('gates in a ray', shape[1]);
}

/**
 * Refuses a read of the rows `first` to `last` that would unpack too much. Chunks may reach past a dataset's
 * edges, so their sum can be far more than the dataset.
 */
export function checkRead(
  shape: number[],
  chunk: number[],
  elementSize: number,
  first: number,
  last: number,
): void {
  if (shape.length > 2) throw unusableGates(`has ${shape.length} dimensions`);
  const columns = shape[1] ?? 1;
  const chunkRows = chunk[0] ?? 1;
  const chunkColumns = chunk[1] ?? 1;
  checkLimit('gates in a sweep', (last + 1 - first) * columns);
  const bands = Math.floor(last / chunkRows) - Math.floor(first / chunkRows) + 1;
  checkLimit(
    'inflated size',
    bands * chunkRows * Math.ceil(columns / chunkColumns) * chunkColumns * elementSize,
  );
}
