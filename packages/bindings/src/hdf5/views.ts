// A dataset as a sweep's gates or as a list, whichever reader opened it.

import { checkShape, unusableGates } from './shape.js';
import type { H5Dataset, H5Matrix } from './types.js';

export function matrixOf(dataset: H5Dataset | undefined): H5Matrix {
  if (!dataset) throw unusableGates('is no dataset');
  const { shape, chunkRows } = dataset;
  checkShape(shape);
  if (dataset.holds !== 'numbers') throw unusableGates('holds no numbers');
  return {
    rows: shape[0],
    columns: shape[1],
    read(first, last) {
      // The rows before `first` in its chunk are unpacked anyway.
      const firstRow = first - (first % chunkRows);
      return { firstRow, data: dataset.numbers(firstRow, last, last === shape[0] - 1) };
    },
  };
}

export function valuesOf(dataset: H5Dataset | undefined): Float64Array | undefined {
  if (dataset?.holds !== 'numbers') return undefined;
  const { shape } = dataset;
  if (shape.length > 2 || shape.includes(0) || (shape[0] > 1 && shape[1] > 1)) return undefined;
  return new Float64Array(dataset.numbers(0, (shape[0] ?? 1) - 1, true));
}
