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

/**
 * Copies rows of gates into the kernel. `correction` has one value per gate of a row, which turns
 * reflectivity into power when subtracted. The scanner works until the next one is made.
 */
export function loadRays(gates: Gates, correction: Float32Array): RayScanner {
  exports ??= instantiate<Exports>(wasm);
  const kernel = exports;
  const width = correction.length;
  const { data } = gates;
  const type = gateType(data);
  const floatRow = padded(4 * width, SLACK);
  const correctionAt = reserve(kernel, 2 * floatRow + padded(data.byteLength, SLACK));
  const powerAt = correctionAt + floatRow;
  const dataAt = powerAt + floatRow;
  const { buffer } = kernel.memory;
  const bytes = new Uint8Array(buffer);
  const result = new Float64Array(buffer, kernel.RESULT.value, 3);

  const copy = (array: GateArray, at: number): void =>
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
  const decodeRow = (row: number, from: number, to: number): void => {
    const at = dataAt + row * width * data.BYTES_PER_ELEMENT;
    kernel.decode(
      at,
      type,
      from,
      to,
      gates.gain,
      gates.offset,
      gates.nodata,
      gates.undetect,
      correctionAt,
      powerAt,
    );
  };

  copy(correction, correctionAt);
  copy(data, dataAt);
  return {
    measuredGates: () =>
      kernel.measuredGates(dataAt, type, data.length / width, width, gates.nodata, gates.undetect),
    power(row) {
      decodeRow(row, 0, width);
      return new Float32Array(buffer, powerAt, width);
    },
    scan(row, { farStart, nearStart, end, farNeeded, windowDb }) {
      decodeRow(row, Math.min(farStart, nearStart), end);
      const median = kernel.median(powerAt, farStart, end, farNeeded);
      if (Number.isNaN(median)) return null;
      kernel.keep(powerAt, nearStart, end, median, windowDb);
      return { median, count: result[0], mean: result[1], sd: result[2] };
    },
  };
}
