import { type GateArray, SunhitError } from '@sunhit/analysis';

/** Arrays of one element are given as that element. */
export type AttributeValue = number | string | ArrayLike<number>;

/** A group or a dataset, whichever reader opened it. */
export interface H5Object {
  child(name: string): H5Object | undefined;
  /** Whether there is such a member, which is not opened for that. */
  has(name: string): boolean;
  childNames(): string[];
  /** Undefined also for types that are neither numbers nor a single text. */
  attribute(name: string): AttributeValue | undefined;
  /** Undefined for a group. */
  dataset(): H5Dataset | undefined;
  /** @throws SunhitError unless this is a dataset that can be a sweep. */
  matrix(): H5Matrix;
  /** A dataset of numbers that is a scalar, a list, or one row or column. Undefined for any other object. */
  values(): Float64Array | undefined;
}

/** A row is an entry along the first axis; a scalar has one. Only up to two dimensions can be read. */
export interface H5Dataset {
  shape: number[];
  holds: 'numbers' | 'text' | 'records' | 'other';
  /** The rows that are unpacked together; 1 where any row can be read alone. */
  chunkRows: number;
  /**
   * The rows `first` to `last` of a dataset of numbers. They stay valid until the next read of any dataset.
   * @param isVerified Unpacks each chunk to its end, where its checksum is.
   */
  numbers(first: number, last: number, isVerified: boolean): GateArray;
  /** All of a dataset of text. Single characters are joined along the last axis, as netCDF stores text. */
  texts(): string[];
  /** The named numeric fields of a dataset of records; undefined for those that it lacks. */
  columns(names: string[]): (Float64Array | undefined)[];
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
  /** Set if the file ends early. What lies before its end can still be read. */
  cutOff?: SunhitError;
  close(): void;
}

/** The file is sound, as far as was seen, but uses more of HDF5 than the direct reader knows. */
export class Unsupported extends Error {}

export function damaged(fault: string): SunhitError {
  return new SunhitError('damaged-file', `damaged HDF5: ${fault}`);
}

/** For sound HDF5 that neither reader can read rightly. `what` is a noun. */
export function refused(what: string): SunhitError {
  return new SunhitError('damaged-file', `it uses ${what}, which sunhit cannot read`);
}

export function cycle(): SunhitError {
  return damaged('its structures refer to each other in a cycle');
}
