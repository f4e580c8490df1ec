// netCDF's groups and variables, with the CF conventions for packed and missing values (CF, sections 2.5.1 and 8.1).

import type { GateArray } from '@sunhit/analysis';
import { asUnsigned } from '../../hdf5/numbers.js';
import type { AttributeValue, H5Dataset } from '../../hdf5/types.js';
import { checkLimit } from '../../limits.js';
import { asNumber, asText } from '../odim/scope.js';

/** What is used of an HDF5 object, and what netCDF-3 is given the shape of. */
export interface Node {
  child(name: string): Node | undefined;
  childNames(): string[];
  attribute(name: string): AttributeValue | undefined;
  dataset(): H5Dataset | undefined;
}

/** What netCDF leaves where nothing was written, if a variable names no `_FillValue`. Bytes have none. */
const DEFAULT_FILLS = new Map<unknown, number>([
  [Int16Array, -32_767],
  [Uint16Array, 65_535],
  [Int32Array, -2_147_483_647],
  [Uint32Array, 4_294_967_295],
  [Float32Array, 9.969209968386869e36],
  [Float64Array, 9.969209968386869e36],
]);
/** A packed list up to this long is unpacked once, for all sweeps. */
const KEPT_VALUES = 1_000_000;

/** Stored numbers, and what they mean: raw · gain + offset, unless they are one of `missing` or NaN. */
export interface Packed {
  data: GateArray;
  gain: number;
  offset: number;
  missing: number[];
}

export class Variable {
  /** Along the first axis. */
  readonly length: number;
  readonly shape: number[];
  readonly dataset: H5Dataset;
  private readonly node: Node;
  private coding: (Omit<Packed, 'data'> & { isUnsigned: boolean }) | undefined;
  private whole: Float64Array | undefined;

  constructor(node: Node, dataset: H5Dataset) {
    this.node = node;
    this.dataset = dataset;
    this.shape = dataset.shape;
    this.length = dataset.shape[0] ?? 1;
  }

  text(attribute: string): string | undefined {
    return asText(this.node.attribute(attribute));
  }

  private codingOf(data: GateArray): NonNullable<Variable['coding']> {
    const numbers = (name: string): number[] => {
      const value = this.node.attribute(name);
      return typeof value === 'object' ? Array.from(value) : [asNumber(value) ?? Number.NaN];
    };
    const isUnsigned = this.text('_Unsigned')?.toLowerCase() === 'true' && asUnsigned(data) !== data;
    const asStored = (value: number): number => {
      if (data instanceof Float32Array) return Math.fround(value);
      return isUnsigned && value < 0 ? value + 2 ** (8 * data.BYTES_PER_ELEMENT) : value;
    };
    const fill =
      this.node.attribute('_FillValue') === undefined
        ? [DEFAULT_FILLS.get(data.constructor) ?? Number.NaN]
        : numbers('_FillValue');
    // `_Undetect` is what ODIM's `undetect` becomes in a conversion.
    const missing = [...fill, ...numbers('missing_value'), ...numbers('_Undetect')]
      .filter(Number.isFinite)
      .map(asStored);
    return {
      gain: asNumber(this.node.attribute('scale_factor')) ?? 1,
      offset: asNumber(this.node.attribute('add_offset')) ?? 0,
      missing: [...new Set(missing)],
      isUnsigned,
    };
  }

  /** The rows `first` to `last`, which must exist. They stay valid until the next read of any variable. */
  packed(first: number, last: number, isVerified: boolean): Packed {
    const data = this.dataset.numbers(first, last, isVerified);
    this.coding ??= this.codingOf(data);
    const { gain, offset, missing, isUnsigned } = this.coding;
    return { data: isUnsigned ? asUnsigned(data) : data, gain, offset, missing };
  }

  private unpacked(first: number, last: number): Float64Array {
    const { data, gain, offset, missing } = this.packed(first, last, true);
    const values = new Float64Array(data);
    for (const code of missing)
      for (let i = 0; i < values.length; i++) if (values[i] === code) values[i] = Number.NaN;
    if (gain !== 1 || offset !== 0)
      for (let i = 0; i < values.length; i++) values[i] = values[i] * gain + offset;
    return values;
  }

  /** The values of the rows `first` to `last`, not to be changed. NaN for those that are missing or past the end. */
  values(first = 0, last = this.length - 1): Float64Array {
    const width = this.shape[1] ?? 1;
    checkLimit('gates in a sweep', (last + 1 - first) * width);
    const end = Math.min(last, this.length - 1);
    if (this.dataset.holds !== 'numbers' || first > end)
      return new Float64Array(Math.max(0, last + 1 - first)).fill(Number.NaN);
    if (this.dataset.chunkRows > 1 && this.length * width <= KEPT_VALUES)
      this.whole ??= this.unpacked(0, this.length - 1);
    const values = this.whole?.subarray(first * width, (end + 1) * width) ?? this.unpacked(first, end);
    if (end === last) return values;
    const padded = new Float64Array((last + 1 - first) * width).fill(Number.NaN);
    padded.set(values);
    return padded;
  }

  /** A variable of one value gives that for every row. */
  at(row: number): number {
    const index = this.length === 1 ? 0 : row;
    return this.values(index, index)[0] ?? Number.NaN;
  }
}

/** Opens each variable once. */
export class Group {
  readonly node: Node;
  private readonly variables = new Map<string, Variable | undefined>();

  constructor(node: Node) {
    this.node = node;
  }

  variable(name: string): Variable | undefined {
    if (!this.variables.has(name)) {
      const node = this.node.child(name);
      const dataset = node?.dataset();
      this.variables.set(name, node && dataset && new Variable(node, dataset));
    }
    return this.variables.get(name);
  }

  /** NaN if there is no such variable, or no value in that row. */
  number(name: string, row = 0): number {
    return this.variable(name)?.at(row) ?? Number.NaN;
  }

  texts(name: string): string[] {
    const dataset = this.variable(name)?.dataset;
    return dataset?.holds === 'text' ? dataset.texts().map((text) => text.trim()) : [];
  }

  /** Writers differ on which texts are attributes of the group, and which are variables. */
  text(name: string): string | undefined {
    return asText(this.node.attribute(name)) ?? (this.texts(name)[0] || undefined);
  }

  inner(name: string): Group | undefined {
    const node = this.node.child(name);
    return node && new Group(node);
  }
}
