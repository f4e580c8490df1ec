// A series' present level, and whether it got there recently.

import { DAY_MS } from '../units.js';
import { dateOf } from './quantities.js';
import { despike, pooled, type Sample } from './samples.js';
import type { AlertSettings } from './settings.js';
import { findSteps, type Step } from './steps.js';
import type { Change, Estimate } from './types.js';

/** The latest fits that make up the present level; if they are past the limit but not significantly, more. */
const PRESENT_FITS = 7;
const PRESENT_FITS_IN_DOUBT = 30;
/** One or two fits must differ from the level before them by this many errors to count as a new level. */
const SPIKE_JUMP_SIGMAS = 6;
/** A step of so many limits is kept as history even if it was undone within days. */
const LARGE_STEP_LIMITS = 1.5;
/** A change stays recent for this many fits at least, so that weekly fits have the time to show it. */
const RECENT_FITS = 4;

export interface Level extends Estimate {
  /** The samples that were averaged. */
  samples: Sample[];
}

export interface History {
  /** Despiked, but for a jump at the end. */
  samples: Sample[];
  steps: Step[];
  present: Level;
  /** The time from which a change counts as recent. */
  recentMs: number;
}

/** The weighted mean. Its error grows by the Birge ratio where the samples scatter more than their errors say. */
function levelOf(samples: Sample[]): Level {
  const { value, variance, misfit } = pooled(samples);
  return {
    value,
    error: Math.sqrt(variance * Math.max(1, misfit / Math.max(1, samples.length - 1))),
    samples,
  };
}

function difference(after: Estimate, before: Estimate): Estimate {
  return { value: after.value - before.value, error: Math.hypot(after.error, before.error) };
}

/** Whether a value is further than `limit` from `centre`, by `sigmas` times its error. */
export function isPast({ value, error }: Estimate, centre: number, limit: number, sigmas: number): boolean {
  return Math.abs(value - centre) - sigmas * error > limit;
}

/**
 * Finds a jump of more than `minSize` in the latest samples, which the search for steps is slower to see.
 *
 * @param levelBefore The level of the samples before an index.
 * @param counts How many samples may follow the jump.
 * @returns The index of the first sample at the new level.
 */
function finalJump(
  samples: Sample[],
  levelBefore: (index: number) => Level | null,
  counts: number[],
  minSize: number,
  sigmas: number,
): number | null {
  let [best, mostSigmas]: [number | null, number] = [null, sigmas];
  for (const index of counts.map((count) => samples.length - count)) {
    const before = levelBefore(index);
    if (!before) continue;
    const { value: size, error } = difference(levelOf(samples.slice(index)), before);
    const isWhole = samples.slice(index).every(({ value }) => (value - before.value) / size > 1 / 2);
    if (isWhole && Math.abs(size) > Math.max(minSize, mostSigmas * error))
      [best, mostSigmas] = [index, Math.abs(size) / error];
  }
  return best;
}

/**
 * @param scale The size of a fault in this series: its limit.
 * @param baseline The value from which that limit counts; null if the series' value has no limit.
 */
export function historyOf(
  raw: readonly Sample[],
  minStep: number,
  scale: number,
  baseline: number | null,
  settings: AlertSettings,
): History {
  const samples = despike(raw);
  const minJump = Math.max(scale, minStep);
  const steps = findSteps(raw, samples, {
    minSize: minStep,
    largeSize: LARGE_STEP_LIMITS * minJump,
    sigmas: settings.stepSigmas,
  });
  let first = steps.at(-1)?.index ?? 0;
  const levelBefore = (index: number): Level | null =>
    index > first ? levelOf(samples.slice(Math.max(first, index - PRESENT_FITS), index)) : null;
  first = finalJump(samples, levelBefore, [3, 4, 5, 6], minJump, settings.stepSigmas) ?? first;
  // One or two fits at a new level pass for a spike. But a gross fault must not wait for more, which may take weeks.
  const spiky = samples.map((sample, i) => ({ ...sample, value: raw[i].value }));
  const spike = finalJump(spiky, levelBefore, [1, 2], minJump, SPIKE_JUMP_SIGMAS);
  if (spike !== null) {
    first = spike;
    samples.splice(first, samples.length, ...spiky.slice(first));
  }
  let present = levelOf(samples.slice(first).slice(-PRESENT_FITS));
  if (
    baseline !== null &&
    isPast(present, baseline, scale, 0) &&
    !isPast(present, baseline, scale, settings.sigmas)
  ) {
    const longer = levelOf(samples.slice(first).slice(-PRESENT_FITS_IN_DOUBT));
    const isSameSide = (longer.value - baseline) * (present.value - baseline) > 0;
    if (isSameSide && isPast(longer, baseline, scale, settings.sigmas)) present = longer;
  }
  const recentMs = Math.min(
    samples[samples.length - 1].timeMs - (settings.recentDays - 1) * DAY_MS,
    samples[Math.max(0, samples.length - RECENT_FITS)].timeMs,
  );
  return { samples, steps, present, recentMs };
}

/** Where the run of samples on the far side of `threshold` began: the start that puts most of them there (CUSUM). */
export function onsetOf(samples: readonly Sample[], sign: number, threshold: number): number {
  let onset = samples.length - 1;
  for (let i = onset, sum = 0, most = 0; i >= 0; i--) {
    sum += Math.sign(sign * (samples[i].value - threshold));
    if (sum > most) [most, onset] = [sum, i];
  }
  return samples[onset].timeMs;
}

/**
 * The largest change that led to the present level within the recent time, if it exceeds `minSize`.
 * Comparing levels finds a fast drift and a staircase as well as one step.
 */
export function recentChangeOf(
  { samples, steps, present, recentMs }: History,
  minSize: number,
  sigmas: number,
): Change | null {
  const firstRecent = samples.findIndex(({ timeMs }) => timeMs >= recentMs);
  const firstPresent = samples.indexOf(present.samples[0]);
  const ends = [firstRecent, firstPresent, ...steps.map(({ index }) => index)].filter(
    (end) => end > 0 && end >= firstRecent && end <= firstPresent,
  );
  const changes = ends.map((end) => {
    const start = Math.max(steps.findLast(({ index }) => index < end)?.index ?? 0, end - PRESENT_FITS);
    return difference(present, levelOf(samples.slice(start, end)));
  });
  const [largest] = changes
    .filter(({ value, error }) => Math.abs(value) > Math.max(minSize, sigmas * error))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  if (!largest) return null;
  const halfway = present.value - largest.value / 2;
  return { ...largest, date: dateOf(onsetOf(samples.slice(firstRecent), Math.sign(largest.value), halfway)) };
}
