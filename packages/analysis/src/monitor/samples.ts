// A series of estimates: its noise, its spikes, and weighted means over stretches of it.

import { median, robustSd } from '../statistics.js';

export interface Sample {
  /** The start and the end of the estimate's period. */
  timeMs: number;
  endMs: number;
  value: number;
  error: number;
}

export interface Pooled {
  /** The mean, weighted by inverse variance. */
  value: number;
  variance: number;
  /** The χ² about it. */
  misfit: number;
}

/** The Hampel filter's window in samples, and its limit in errors. */
const SPIKE_WINDOW = 5;
const SPIKE_SIGMAS = 3.5;
/** Fewer differences give no estimate of the noise. */
const LEAST_DIFFERENCES = 3;
/** Estimates are rounded to this, so no error is smaller. */
const LEAST_ERROR = 1e-4;

export function differencesOf(samples: readonly Sample[], lag: number): number[] {
  return samples.slice(lag).map(({ value }, i) => value - samples[i].value);
}

/** The noise of one sample, from the median size of differences between samples. A few steps hardly affect it. */
export function noiseOf(differences: number[]): number {
  return differences.length < LEAST_DIFFERENCES ? 0 : robustSd(differences) / Math.SQRT2;
}

/** Raises the errors to the series' own scatter, and replaces spikes by the running median (a Hampel filter). */
export function despike(samples: readonly Sample[]): Sample[] {
  // Errors from a few dozen hits are noisy themselves: none may claim more weight than is typical.
  const typical = median(samples.map(({ error }) => error));
  const excess = Math.max(0, noiseOf(differencesOf(samples, 1)) ** 2 - typical ** 2);
  const values = samples.map(({ value }) => value);
  return samples.map(({ timeMs, endMs, value, error: stated }, i) => {
    const error = Math.max(Math.sqrt(Math.max(stated, typical) ** 2 + excess), LEAST_ERROR);
    const first = Math.max(0, Math.min(i - (SPIKE_WINDOW >> 1), samples.length - SPIKE_WINDOW));
    const window = values.slice(first, first + SPIKE_WINDOW);
    // A shorter series does not tell a spike from a step. Among close neighbours, no median need be sorted out.
    const local =
      window.length < SPIKE_WINDOW || window.every((other) => Math.abs(other - value) <= SPIKE_SIGMAS * error)
        ? value
        : median(window);
    return { timeMs, endMs, value: Math.abs(value - local) > SPIKE_SIGMAS * error ? local : value, error };
  });
}

/** Weighted least squares over any stretch of a series in constant time, from cumulative sums. */
export class Stretches {
  /** Of w, wy, wy², wi, wi² and wiy up to each sample, for weight w, value y and index i. */
  private readonly sums: Float64Array[];
  /** Taken off the values, so that the sums of their squares keep their precision. */
  private readonly origin: number;

  constructor(samples: readonly Sample[]) {
    this.origin = samples[0].value;
    this.sums = Array.from({ length: 6 }, () => new Float64Array(samples.length + 1));
    const [w, wy, wyy, wi, wii, wiy] = this.sums;
    samples.forEach(({ value, error }, i) => {
      const weight = 1 / (error * error);
      const y = value - this.origin;
      w[i + 1] = w[i] + weight;
      wy[i + 1] = wy[i] + weight * y;
      wyy[i + 1] = wyy[i] + weight * y * y;
      wi[i + 1] = wi[i] + weight * i;
      wii[i + 1] = wii[i] + weight * i * i;
      wiy[i + 1] = wiy[i] + weight * i * y;
    });
  }

  /** The level of the samples from `first` up to `end`. */
  level(first: number, end: number): Pooled {
    const w = this.sums[0][end] - this.sums[0][first];
    const wy = this.sums[1][end] - this.sums[1][first];
    const wyy = this.sums[2][end] - this.sums[2][first];
    return { value: this.origin + wy / w, variance: 1 / w, misfit: wyy - (wy * wy) / w };
  }

  /** Their χ² about a straight line. */
  driftMisfit(first: number, end: number): number {
    const [w, wy, , wi, wii, wiy] = this.sums.map((sum) => sum[end] - sum[first]);
    return this.level(first, end).misfit - (wiy - (wi * wy) / w) ** 2 / (wii - (wi * wi) / w);
  }
}

export function pooled(samples: readonly Sample[]): Pooled {
  return new Stretches(samples).level(0, samples.length);
}
