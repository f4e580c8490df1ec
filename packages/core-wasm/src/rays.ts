import { wasm } from './generated/rays.js';
import { type Heap, instantiate, padded, reserve } from './instantiate.js';
import type { GateArray, Gates, Moments, RayFilter, RayScan } from './types.js';

/** The signatures are those of assembly/rays.ts. */
interface Exports extends Heap {
  RESULT: WebAssembly.Global;
  measuredGates(...args: number[]): number;
  decode(...args: number[]): void;
  median(...args: number[]): number;
  keep(...args: number[]): void;
  keepSecond(...args: number[]): void;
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
  /**
   * ZDR over the gates that `scan` keeps. `second` is that one ray in the second channel:
   * ZDR itself, or a reflectivity to subtract.
   */
  scanZdr(row: number, filter: RayFilter, second: Gates, isReflectivity: boolean): Moments;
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
  const correctionAt = reserve(kernel, 5 * floatRow + padded(data.byteLength, SLACK));
  const powerAt = correctionAt + floatRow;
  const zdrAt = powerAt + floatRow;
  const secondAt = zdrAt + floatRow;
  const dataAt = secondAt + 2 * floatRow;
  const { buffer } = kernel.memory;
  const bytes = new Uint8Array(buffer);
  const result = new Float64Array(buffer, kernel.RESULT.value, 6);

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
  const firstEstimate = (row: number, { farStart, nearStart, end, farNeeded }: RayFilter): number => {
    decodeRow(row, Math.min(farStart, nearStart), end);
    return kernel.median(powerAt, farStart, end, farNeeded);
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
    scan(row, filter) {
      const median = firstEstimate(row, filter);
      if (Number.isNaN(median)) return null;
      kernel.keep(powerAt, filter.nearStart, filter.end, median, filter.windowDb);
      return { median, count: result[0], mean: result[1], sd: result[2] };
    },
    scanZdr(row, filter, second, isReflectivity) {
      const { nearStart, end, windowDb } = filter;
      const { gain, offset, nodata, undetect } = second;
      const median = firstEstimate(row, filter);
      const subtracted = isReflectivity ? correctionAt : 0;
      copy(second.data, secondAt);
      kernel.decode(
        secondAt,
        gateType(second.data),
        nearStart,
        end,
        gain,
        offset,
        nodata,
        undetect,
        subtracted,
        zdrAt,
      );
      kernel.keepSecond(powerAt, zdrAt, nearStart, end, median, windowDb, Number(isReflectivity));
      return { count: result[3], mean: result[4], sd: result[5] };
    },
  };
}
