// The angles and times of a slice's rays, which are stored in the order of time.

import { RAY_STRAY, rayWidthOf, type Sweep, wrap180, wrap360 } from '@sunhit/analysis';
import type { Blobs } from './blobs.js';
import { damaged } from './layout.js';
import { parseTimeMs, type Slice } from './slice.js';

/** Degrees a second. */
const DEFAULT_SPEED = 18;
const SPEEDS = [0.1, 120] as const;
/** A step back by less than this is the antenna's jitter, and no gap of nearly a turn. */
const JITTER = 5;
/** The fine clock of some radars jumps by half a minute. */
const CLOCKS_AGREE_MS = 5000;
/** How far a ray's time may be off if the speed is a guess. */
const UNKNOWN_SPEED_ERROR_S = 40;

const JUMP_NOTE = "the rays' own times contradict their slice's time and speed, which are used instead";
const SPEED_NOTE = "the file states no antenna speed, so hits' times are guessed";
const SHARED_NOTE = "several slices carry one time, so hits' times are guessed";

/** A slice in its file. */
export interface TimedSlice {
  slice: Slice;
  blobs: Blobs;
  notes: Set<string>;
  /** Whether the slice's time is that of its end. */
  isTimedAtEnd: boolean;
  /** How many other slices carry the same time. */
  sharers: number;
}

type Rays = Pick<
  Sweep,
  'rayWidth' | 'rayAzimuth' | 'rayElevation' | 'rayTimeMs' | 'timeSource' | 'timeErrorS'
>;

function readAngles({ slice, blobs }: TimedSlice, name: string, rays: number): number[] | undefined {
  return slice.rayInfo(name, rays, blobs, true);
}

/** The angle that the antenna had swept at each ray's start. Rays may be missing in between. */
function sweptAngles(starts: number[], direction: number): number[] {
  const swept = starts.slice();
  swept[0] = 0;
  for (let ray = 1; ray < starts.length; ray++)
    swept[ray] = swept[ray - 1] + wrap360(direction * (starts[ray] - starts[ray - 1]) + JITTER) - JITTER;
  return swept;
}

function readTimes(
  timed: TimedSlice,
  swept: number[],
  rayWidth: number,
): Omit<Rays, 'rayAzimuth' | 'rayElevation'> {
  const { slice, blobs, notes, sharers } = timed;
  const statedSpeed = Math.abs(slice.number('antspeed'));
  const hasSpeed = statedSpeed >= SPEEDS[0] && statedSpeed <= SPEEDS[1];
  const msPerDegree = 1000 / (hasSpeed ? statedSpeed : DEFAULT_SPEED);
  const durationMs = (swept[swept.length - 1] + rayWidth) * msPerDegree;
  const startMs = slice.statedMs - (timed.isTimedAtEnd ? durationMs : 0);
  const coarseMs = (ray: number): number => startMs + (swept[ray] + rayWidth / 2) * msPerDegree;

  const fineStartMs = parseTimeMs(slice.attribute('datetimehighaccuracy'));
  const stamps = fineStartMs ? slice.rayInfo('timestamp', swept.length, blobs, false) : undefined;
  if (stamps) {
    const slackMs = CLOCKS_AGREE_MS + (hasSpeed ? 0 : 1000 * UNKNOWN_SPEED_ERROR_S);
    let strayMs = 0;
    for (let ray = 0; ray < stamps.length; ray++)
      strayMs = Math.max(strayMs, Math.abs(fineStartMs + stamps[ray] - coarseMs(ray)));
    if (strayMs <= slackMs) return { rayTimeMs: (ray) => fineStartMs + stamps[ray], timeSource: 'ray' };
    notes.add(JUMP_NOTE);
  }
  if (sharers > 0) notes.add(SHARED_NOTE);
  else if (!hasSpeed) notes.add(SPEED_NOTE);
  const errorS = Math.round((sharers * durationMs) / 1000) + (hasSpeed ? 0 : UNKNOWN_SPEED_ERROR_S);
  return { rayTimeMs: coarseMs, timeSource: 'sweep', timeErrorS: errorS || undefined };
}

function readElevations(timed: TimedSlice, rays: number, nominal: number): Rays['rayElevation'] {
  const starts = readAngles(timed, 'startfixangle', rays);
  const stops = (starts && readAngles(timed, 'stopfixangle', rays)) ?? starts;
  if (!starts || !stops) return () => nominal;
  const stated = (ray: number): number => (wrap180(starts[ray]) + wrap180(stops[ray])) / 2;
  return Math.abs(stated(rays >> 1) - nominal) <= RAY_STRAY.degrees ? stated : () => nominal;
}

/** @throws SunhitError if the slice has no azimuths, or a list of its rays is damaged. */
export function readRays(timed: TimedSlice, rays: number, elevation: number): Rays {
  const starts = readAngles(timed, 'startangle', rays);
  if (!starts) throw damaged('the slice has no startangle');
  const stops = readAngles(timed, 'stopangle', rays);
  const step = timed.slice.number('anglestep');
  const rayWidth = step > 0 && step <= JITTER ? step : rayWidthOf(rays, (ray) => starts[ray]);
  let backSteps = 0;
  for (let ray = 1; ray < rays; ray++) if (wrap180(starts[ray] - starts[ray - 1]) < 0) backSteps++;
  const direction = 2 * backSteps > rays ? -1 : 1;
  const { rayTimeMs, timeSource, timeErrorS } = readTimes(timed, sweptAngles(starts, direction), rayWidth);
  return {
    rayWidth,
    rayAzimuth: (ray) => starts[ray] + (stops ? wrap180(stops[ray] - starts[ray]) : direction * rayWidth) / 2,
    rayElevation: readElevations(timed, rays, elevation),
    rayTimeMs,
    timeSource,
    timeErrorS,
  };
}
