// The ray kernel in plain TypeScript, for tests and benchmarks alone. It rounds each gate to f32
// as the kernel does, so that both keep the same gates.

import type { RayScanner } from './rays.js';
import type { Gates, Moments, RayFilter } from './types.js';

const { fround } = Math;

/** Quickselect: moves the value of the given rank to its place, with none greater before it. */
function select(values: Float32Array, count: number, rank: number): number {
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[rank];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const swapped = values[i];
      values[i++] = values[j];
      values[j--] = swapped;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

function decode(
  gates: Gates,
  first: number,
  from: number,
  to: number,
  less: Float32Array,
  out: Float32Array,
): void {
  const { data } = gates;
  const gain = fround(gates.gain);
  const offset = fround(gates.offset);
  const nodata = fround(gates.nodata);
  const undetect = fround(gates.undetect);
  for (let gate = from; gate < to; gate++) {
    const raw = fround(data[first + gate]);
    const missing = raw === nodata || raw === undetect || !Number.isFinite(raw);
    out[gate] = missing ? Number.POSITIVE_INFINITY : fround(fround(raw * gain) + offset) - less[gate];
  }
}

export function loadRaysPlain(gates: Gates, correction: Float32Array): RayScanner {
  const width = correction.length;
  const [power, far, zeros] = Array.from({ length: 3 }, () => new Float32Array(width));

  function firstEstimate(row: number, { farStart, nearStart, end, farNeeded }: RayFilter): number {
    decode(gates, row * width, Math.min(farStart, nearStart), end, correction, power);
    let count = 0;
    for (let gate = farStart; gate < end; gate++)
      if (Number.isFinite(power[gate])) far[count++] = power[gate];
    if (count === 0 || count < farNeeded) return Number.NaN;
    const upper = select(far, count, count >> 1);
    if (count % 2) return upper;
    let lower = far[0];
    for (let i = 1; i < count >> 1; i++) if (far[i] > lower) lower = far[i];
    return fround(lower + upper) / 2;
  }

  /** Moments of the gates whose power is near the median. */
  function kept(median: number, filter: RayFilter): Moments {
    const window = fround(filter.windowDb);
    let count = 0;
    let sum = 0;
    let squares = 0;
    for (let gate = filter.nearStart; gate < filter.end; gate++) {
      if (!(Math.abs(fround(power[gate] - median)) <= window)) continue;
      count++;
      sum += power[gate];
      squares += power[gate] * power[gate];
    }
    const mean = sum / count;
    return { count, mean, sd: Math.sqrt(Math.max(0, squares / count - mean * mean)) };
  }

  return {
    measuredGates() {
      let measured = 0;
      for (let first = 0; first < gates.data.length; first += width) {
        decode(gates, first, 0, width, zeros, power);
        measured = Math.max(measured, power.findLastIndex(Number.isFinite) + 1);
      }
      return measured;
    },
    power(row) {
      decode(gates, row * width, 0, width, correction, power);
      return power;
    },
    scan(row, filter) {
      const median = firstEstimate(row, filter);
      if (Number.isNaN(median)) return null;
      const { count, mean, sd } = kept(median, filter);
      return { median, count, mean, sd };
    },
  };
}
