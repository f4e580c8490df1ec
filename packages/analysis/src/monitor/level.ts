import { pooled, type Sample } from './samples.js';
import type { Estimate } from './types.js';

/** So many fits make up a level. */
export const PRESENT_FITS = 7;

export interface Level extends Estimate {
  /** The samples that were averaged. */
  samples: Sample[];
}

/** The weighted mean. Its error grows by the Birge ratio where the samples scatter more than their errors say. */
export function levelOf(samples: Sample[]): Level {
  const { value, variance, misfit } = pooled(samples);
  return {
    value,
    error: Math.sqrt(variance * Math.max(1, misfit / Math.max(1, samples.length - 1))),
    samples,
  };
}

export function difference(after: Estimate, before: Estimate): Estimate {
  return { value: after.value - before.value, error: Math.hypot(after.error, before.error) };
}

/** Whether a value is further than `limit` from `centre`, by `sigmas` times its error. */
export function isPast({ value, error }: Estimate, centre: number, limit: number, sigmas: number): boolean {
  return Math.abs(value - centre) - sigmas * error > limit;
}
