import { type GateArray, SunhitError } from '@sunhit/analysis';

/** Arrays of one element are given as that element. */
export type AttributeValue = number | string | ArrayLike<number>;

/** A group or a dataset, whichever reader opened it. */
export interface H5Object {
  child(name: string): H5Object | undefined;
  childNames(): string[];
  /** Undefined also for types that are neither numbers nor a single text. */
  attribute(name: string): AttributeValue | undefined;
  matrix(): H5Matrix;
  /** A dataset of numbers that is a scalar, a list, or one row or column. Undefined for any other object. */
  values(): Float64Array | undefined;
}

/** A two-dimensional dataset of numbers. What is read stays valid until the next read. */
export interface H5Matrix {
  rows: number;
  columns: number;
  /** At least the rows `first` to `last`. Checksums are verified if all rows are asked for. */
  read(first: number, last: number): { firstRow: number; data: GateArray };
}

export interface H5File {
  root: H5Object;
  close(): void;
}

/** The file is sound, as far as was seen, but uses more of HDF5 than the direct reader knows. */
export class Unsupported extends Error {}

export function damaged(fault: string): SunhitError {
  return new SunhitError('damaged-file', `damaged HDF5: ${fault}`);
}
