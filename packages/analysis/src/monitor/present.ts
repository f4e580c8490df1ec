// A series' present level: the mean of its latest fits since its last step.

import { DAY_MS } from '../units.js';
import { difference, isPast, type Level, levelOf, PRESENT_FITS } from './level.js';
import { despike, type Sample } from './samples.js';
import type { AlertSettings } from './settings.js';
import { findSteps, type Step } from './steps.js';

const PRESENT_FITS_IN_DOUBT = 30;
/** One or two fits must differ from the level before them by this many errors to count as a new level. */
const SPIKE_JUMP_SIGMAS = 6;
/** A step of so many limits is kept as history even if it was undone within days. */
const LARGE_STEP_LIMITS = 1.5;
/** A change stays recent for this many fits at least, so that weekly fits have the time to show it. */
const RECENT_FITS = 4;

/** What counts in a series, in its unit. */
export interface Bounds {
  minStep: number;
  /** The size of a fault: the limit. */
  scale: number;
  /** From here on, one day's fit is enough to act on. */
  grossSize: number;
  /** The value from which the limit counts; null if only changes of the series have one. */
  baseline: number | null;
}

export interface History {
  /** Despiked, but for a jump at the end. */
  samples: Sample[];
  steps: Step[];
  present: Level;
  /** The last fit jumped away from the present level, and waits for the next to confirm it. */
  isLastFitDoubted: boolean;
  /** The time from which a change counts as recent. */
  recentMs: number;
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

/** The latest seven fits; if they are past the limit but not significantly, and more fits settle it, those. */
function presentLevel(sinceStep: Sample[], { scale, baseline }: Bounds, sigmas: number): Level {
  const latest = levelOf(sinceStep.slice(-PRESENT_FITS));
  if (baseline === null || !isPast(latest, baseline, scale, 0) || isPast(latest, baseline, scale, sigmas))
    return latest;
  const longer = levelOf(sinceStep.slice(-PRESENT_FITS_IN_DOUBT));
  const isSameSide = (longer.value - baseline) * (latest.value - baseline) > 0;
  return isSameSide && isPast(longer, baseline, scale, sigmas) ? longer : latest;
}

/** One day's fit, which rain or interference may have spoilt, can raise an alert. It cannot end or lower one. */
function isBelievedAlone(last: Sample, before: Level, { scale, baseline, grossSize }: Bounds): boolean {
  if (last.endMs - last.timeMs > DAY_MS) return true;
  const passes = (size: number): boolean =>
    baseline !== null && isPast(last, baseline, size, 0) && !isPast(before, baseline, size, 0);
  return passes(scale) || passes(grossSize);
}

export function historyOf(raw: readonly Sample[], bounds: Bounds, settings: AlertSettings): History {
  const { stepSigmas: sigmas } = settings;
  const samples = despike(raw);
  const minJump = Math.max(bounds.scale, bounds.minStep);
  const steps = findSteps(raw, samples, {
    minSize: bounds.minStep,
    largeSize: LARGE_STEP_LIMITS * minJump,
    sigmas,
  });
  let first = steps.at(-1)?.index ?? 0;
  const levelBefore = (index: number): Level | null =>
    index > first ? levelOf(samples.slice(Math.max(first, index - PRESENT_FITS), index)) : null;
  first = finalJump(samples, levelBefore, [3, 4, 5, 6], minJump, sigmas) ?? first;

  // One or two fits at a new level pass for a spike. But a gross fault must not wait for more, which may take weeks.
  const spiky = samples.map((sample, i) => ({ ...sample, value: raw[i].value }));
  const spike = finalJump(spiky, levelBefore, [1, 2], minJump, SPIKE_JUMP_SIGMAS);
  const last = samples.length - 1;
  const isDoubted = spike === last && !isBelievedAlone(spiky[last], levelBefore(last) as Level, bounds);
  if (spike !== null && !isDoubted) {
    first = spike;
    samples.splice(first, samples.length, ...spiky.slice(first));
  }
  return {
    samples,
    steps,
    present: presentLevel(samples.slice(first, isDoubted ? last : undefined), bounds, settings.sigmas),
    isLastFitDoubted: isDoubted,
    recentMs: Math.min(
      samples[last].timeMs - (settings.recentDays - 1) * DAY_MS,
      samples[Math.max(0, samples.length - RECENT_FITS)].timeMs,
    ),
  };
}
