// A series' present level, and whether it got there recently.

import { DAY_MS } from '../units.js';
import { dateOf } from './quantities.js';
import type { AlertSettings } from './settings.js';
import { despike, findSteps, MIN_SIDE, pooled, type Sample, type Step } from './steps.js';
import type { Change, Estimate } from './types.js';

/** The latest fits that make up the present level; if they are past the limit but not significantly, more. */
const PRESENT_FITS = 7;
const PRESENT_FITS_IN_DOUBT = 30;
/** One or two fits must differ from the level before them by this many errors to count as a new level. */
const JUMP_SIGMAS = 6;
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
 * A large jump in the last fits, which are too few for the search for steps and would pass for a spike.
 * A gross fault must not wait for more fits, which may take weeks.
 */
function finalJump(raw: readonly Sample[], despiked: Sample[], first: number, minSize: number): Sample[] {
  for (let count = MIN_SIDE - 1; count >= 1; count--) {
    const index = raw.length - count;
    if (index <= first) continue;
    const before = levelOf(despiked.slice(Math.max(first, index - PRESENT_FITS), index));
    const tail = despiked.slice(index).map((sample, i) => ({ ...sample, value: raw[index + i].value }));
    const sign = Math.sign(tail[0].value - before.value);
    const jump = difference(levelOf(tail), before);
    const isLarge = tail.every(({ value }) => sign * (value - before.value) > minSize);
    if (isLarge && Math.abs(jump.value) > JUMP_SIGMAS * jump.error) return tail;
  }
  return [];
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
  const steps = findSteps(raw, samples, minStep, settings.stepSigmas);
  let first = steps.at(-1)?.index ?? 0;
  const jump = finalJump(raw, samples, first, Math.max(scale, minStep));
  if (jump.length > 0) {
    first = samples.length - jump.length;
    samples.splice(first, jump.length, ...jump);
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
