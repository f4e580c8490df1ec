// When each ray was measured, and how well that is known.

import { RAY_STRAY, type Sweep } from '@sunhit/analysis';
import type { Azimuths } from './azimuths.js';
import { lacksSeconds, statedMs } from './clock.js';
import { type Dataset, lacking } from './dataset.js';
import { type Bounds, extent, type SweepClock, statedTimes } from './per-ray.js';
import { DEFAULT_SWEEP_MS, LONGEST_SWEEP_MS, SHORTEST_SWEEP_MS, type Slot } from './schedule.js';
import { asNumber, type Scope } from './scope.js';

/** 1980 and 2200, in seconds since 1970. */
const ANY_TIME: Bounds = [315_532_800, 7_258_118_400];
/** How far rays may be timed outside their sweep's own span. Canadian ones rightly are, by 78 s. */
const CLOCK_STRAY_MS = 300_000;
/** A guess that may be this far off is marked in the hit: the sun moves 0.08° in that time. */
const NOTABLE_ERROR_MS = 20_000;
const MINUTE_MS = 60_000;
/** Few sweeps take longer. */
const SLOW_SWEEP_MS = 60_000;

const MINUTES_NOTE = 'the times have no seconds, so hits may be a minute off';
const GUESS_NOTE = "the file does not say when in a sweep each ray was taken, so hits' times are guessed";

/** A sweep in its volume. */
export interface TimedSweep {
  dataset: Dataset;
  /** Where it shares its stated start with other sweeps. */
  slot: Slot | undefined;
  /** The time to the nearest other sweep's start, which shows how long a sweep takes at most. */
  roomMs(): number;
  notes: Set<string>;
}

export type RayTiming = Pick<Sweep, 'rayTimeMs' | 'durationMs' | 'timeSource' | 'timeErrorS'>;

function isSweepSpan(spanMs: number): boolean {
  return spanMs >= SHORTEST_SWEEP_MS && spanMs <= LONGEST_SWEEP_MS;
}

/** A start without an end may be the volume's, and so leaves the rays more time. */
export function clockOf({ dataset, slot }: TimedSweep): SweepClock {
  const { startMs } = dataset;
  if (Number.isNaN(startMs)) return { startS: startMs, boundsS: ANY_TIME };
  const spanMs = dataset.endMs() - startMs;
  const isOwn = !slot && isSweepSpan(spanMs);
  const latestMs = isOwn ? startMs + spanMs + CLOCK_STRAY_MS : (slot?.startMs ?? startMs) + RAY_STRAY.ms;
  return { startS: startMs / 1000, boundsS: [(startMs - CLOCK_STRAY_MS) / 1000, latestMs / 1000] };
}

export function noTime(): Error {
  return lacking('startdate and starttime');
}

/** The duration of a sweep that has a start of its own, and how far that may put a ray off. */
function ownDuration(spanMs: number, turnMs: number, roomMs: () => number): [number, number] {
  // A span that is longer than the sweep leaves open when in it the sweep was taken.
  if (turnMs) return [turnMs, spanMs - turnMs > Math.max(turnMs, SLOW_SWEEP_MS) ? spanMs - turnMs : 0];
  if (isSweepSpan(spanMs)) return [spanMs, spanMs > 2 * SLOW_SWEEP_MS ? spanMs / 2 : 0];
  const longestMs = spanMs > LONGEST_SWEEP_MS ? spanMs : Math.min(roomMs(), SLOW_SWEEP_MS);
  return [DEFAULT_SWEEP_MS, longestMs - DEFAULT_SWEEP_MS];
}

/** Times from a ray's place in its sweep. */
function timesByPlace(
  moment: Scope,
  sweep: TimedSweep,
  rays: number,
  { rayWidth, rowOrder }: Azimuths,
  speed: number | undefined,
): RayTiming {
  const { dataset, notes } = sweep;
  const statedStartMs = statedMs(moment, 'start') || dataset.startMs;
  const slot = statedStartMs === dataset.startMs || Number.isNaN(statedStartMs) ? sweep.slot : undefined;
  const startMs = slot?.startMs ?? statedStartMs;
  if (Number.isNaN(startMs)) throw noTime();
  const isCoarse = lacksSeconds(moment);
  const turnMs = (1000 * rays * rayWidth) / Math.abs(speed ?? Number.NaN);
  const spanMs = (statedMs(moment, 'end') || dataset.endMs()) - startMs;
  const [durationMs, durationErrorMs] = slot
    ? [turnMs || (isSweepSpan(slot.lengthMs) ? slot.lengthMs : DEFAULT_SWEEP_MS), slot.errorMs]
    : ownDuration(spanMs, turnMs, sweep.roomMs);
  const a1gate = moment.find('where', 'a1gate', asNumber);
  const firstRay = Math.round(a1gate ?? 0) % rays;
  const guessMs = durationErrorMs + (a1gate === undefined ? durationMs : 0);
  const errorMs = Math.max(0, guessMs) + (isCoarse ? MINUTE_MS : 0);
  if (isCoarse) notes.add(MINUTES_NOTE);
  if (slot) notes.add(slot.note);
  else if (guessMs >= NOTABLE_ERROR_MS) notes.add(GUESS_NOTE);
  const rayMs = durationMs / rays;
  return {
    rayTimeMs: (ray) => startMs + (((rowOrder * (ray - firstRay) + 2 * rays) % rays) + 0.5) * rayMs,
    durationMs,
    timeSource: slot ? 'volume' : 'sweep',
    timeErrorS: errorMs >= NOTABLE_ERROR_MS ? Math.round(errorMs / 1000) : undefined,
  };
}

/**
 * @param speed In degrees a second.
 * @throws SunhitError if the sweep has no time at all.
 */
export function rayTiming(
  moment: Scope,
  sweep: TimedSweep,
  rays: number,
  azimuths: Azimuths,
  speed: number | undefined,
): RayTiming {
  const seconds = statedTimes(moment, rays, () => clockOf(sweep), sweep.notes);
  if (!seconds) return timesByPlace(moment, sweep, rays, azimuths, speed);
  // A ray without a time takes that of the nearest ray that has one.
  const rayTimeMs = (ray: number): number => {
    for (let step = 0; ; step++) {
      const time = seconds[ray - step] || seconds[ray + step];
      if (time || step >= rays) return 1000 * time;
    }
  };
  const [earliest, latest] = extent(seconds);
  return { rayTimeMs, durationMs: 1000 * (latest - earliest), timeSource: 'ray', timeErrorS: undefined };
}
