import { wasm } from './generated/rays.js';
import { type Heap, instantiate, padded, reserve } from './instantiate.js';
import type { GateArray, Gates, RayFilter, RayScan } from './types.js';

/** The signatures are those of assembly/rays.ts. */
interface Exports extends Heap {
  RESULT: WebAssembly.Global;
  measuredGates(...args: number[]): number;
  decode(...args: number[]): void;
  median(...args: number[]): number;
  keep(...args: number[]): void;
}

const GATE_ARRAYS = ['Uint8', 'Int8', 'Uint16', 'Int16', 'Uint32', 'Int32', 'Float32', 'Float64'].map(
  (name) => `${name}Array`,
);
const SLACK = 64;

let exports: Exports | undefined;
/** Views of the module's memory. They become empty when it grows. */
let memory = { bytes: new Uint8Array(), floats: new Float32Array(), result: new Float64Array() };

/** By tag, not `instanceof`, which fails for arrays from another realm. */
function gateType(data: GateArray): number {
  return GATE_ARRAYS.indexOf(data?.[Symbol.toStringTag]);
}

export function isGateArray(data: unknown): data is GateArray {
  return gateType(data as GateArray) >= 0;
}

/** Scans rays of one sweep. */
export interface RayScanner {
  /** One past the last gate that holds a value in any row. */
  measuredGates(): number;
  /** A row's power per gate; +Infinity where missing. The next call overwrites it. */
  power(row: number): Float32Array;
  /** The kept gates of a row, or null if too few far gates hold a value. */
  scan(row: number, filter: RayFilter): RayScan | null;
}

/** What `loadRays` gives. */
export class LoadedRays implements RayScanner {
  private readonly kernel: Exports;
  private readonly gates: Gates;
  private readonly type: number;
  private readonly width: number;
  private readonly rowBytes: number;
  private readonly correctionAt: number;
  private readonly powerAt: number;
  private readonly dataAt: number;

  constructor(gates: Gates, correction: Float32Array) {
    exports ??= instantiate<Exports>(wasm);
    const { data } = gates;
    const floatRow = padded(4 * correction.length, SLACK);
    this.kernel = exports;
    this.gates = gates;
    this.type = gateType(data);
    this.width = correction.length;
    this.rowBytes = correction.length * data.BYTES_PER_ELEMENT;
    this.correctionAt = reserve(exports, 2 * floatRow + padded(data.byteLength, SLACK));
    this.powerAt = this.correctionAt + floatRow;
    this.dataAt = this.powerAt + floatRow;
    if (memory.bytes.length === 0) {
      const { buffer } = exports.memory;
      const result = new Float64Array(buffer, exports.RESULT.value, 3);
      memory = { bytes: new Uint8Array(buffer), floats: new Float32Array(buffer), result };
    }
    memory.floats.set(correction, this.correctionAt / 4);
    const bytes = this.type === 0 ? data : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    memory.bytes.set(bytes, this.dataAt);
  }

  measuredGates(): number {
    const { data, nodata, undetect } = this.gates;
    return this.kernel.measuredGates(
      this.dataAt,
      this.type,
      data.length / this.width,
      this.width,
      nodata,
      undetect,
    );
  }

  power(row: number): Float32Array {
    this.decode(row, 0, this.width);
    return memory.floats.subarray(this.powerAt / 4, this.powerAt / 4 + this.width);
  }

  /** The median power of a row's far gates, or NaN if too few of them hold a value. */
  median(row: number, { farStart, end, farNeeded }: RayFilter): number {
    this.decode(row, farStart, end);
    return this.kernel.median(this.powerAt, farStart, end, farNeeded);
  }

  scan(row: number, filter: RayFilter): RayScan | null {
    const median = this.median(row, filter);
    if (Number.isNaN(median)) return null;
    const { farStart, nearStart, end, windowDb } = filter;
    if (nearStart < farStart) this.decode(row, nearStart, end);
    this.kernel.keep(this.powerAt, nearStart, end, median, windowDb);
    const { result } = memory;
    return { median, count: result[0], mean: result[1], sd: result[2] };
  }

  private decode(row: number, from: number, to: number): void {
    const { gain, offset, nodata, undetect } = this.gates;
    const at = this.dataAt + row * this.rowBytes;
    this.kernel.decode(
      at,
      this.type,
      from,
      to,
      gain,
      offset,
      nodata,
      undetect,
      this.correctionAt,
      this.powerAt,
    );
  }
}

/**
 * Copies rows of gates into the kernel. `correction` has one value per gate of a row, which turns
 * reflectivity into power when subtracted. The scanner works until the next one is made.
 */
export function loadRays(gates: Gates, correction: Float32Array): LoadedRays {
  return new LoadedRays(gates, correction);
}
