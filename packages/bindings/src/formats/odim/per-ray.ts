// Values that a file gives for each ray. What is implausible, or contradicts its sweep, is missing.

import { RAY_STRAY } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import type { Scope } from './scope.js';
import { parseSequence } from './sequence.js';

/** NaN for a ray without a plausible value. */
export type PerRay = ArrayLike<number>;
export type Bounds = readonly [least: number, greatest: number];
type Accept = (value: AttributeValue) => PerRay | undefined;

export const ELEVATIONS: Bounds = [-10, 95];
/** A list in which more rays than this share are out of bounds is wrong as a whole. */
const MOST_STRAYS = 0.25;
/** Elevations this much smaller than the sweep's are zeros that were never filled in, or radians. */
const UNFILLED_SHARE = 0.02;
/** Below this elevation, a sweep's rays may rightly read zero. */
const LEVEL_SWEEP = 0.15;

const TIME_LISTS = ['startazT', 'startT', 'stopazT', 'stopT'];
const ELEVATION_LISTS = ['startelA', 'elangles'];

const TIMES_NOTE = "the rays' own times contradict their sweep's start and end, which are used instead";
const ELEVATIONS_NOTE = "the rays' own elevations contradict their sweep's elangle, which is used instead";

/** The list, if it has a value for each of `rays` rays, or for any number of them if that is null. */
export function asList(value: AttributeValue, rays: number | null): PerRay | undefined {
  const values = typeof value === 'string' ? parseSequence(value.trim()) : value;
  const isList = typeof values !== 'number' && values.length > 0 && values.length === (rays ?? values.length);
  return isList ? values : undefined;
}

function countOutside(values: PerRay, least: number, greatest: number): number {
  let count = 0;
  for (let ray = 0; ray < values.length; ray++) {
    const value = values[ray];
    if (!(value >= least && value <= greatest)) count++;
  }
  return count;
}

/** The list with NaN for its few values out of bounds; undefined if they are many. */
export function within(values: PerRay, bounds: Bounds): PerRay | undefined {
  const strays = countOutside(values, bounds[0], bounds[1]);
  if (strays > MOST_STRAYS * values.length) return undefined;
  if (strays === 0) return values;
  return Array.from(values, (value) => (value >= bounds[0] && value <= bounds[1] ? value : Number.NaN));
}

/** The least and the greatest value. */
export function extent(values: PerRay): Bounds {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let ray = 0; ray < values.length; ray++) {
    const value = values[ray];
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function middle(start: PerRay | undefined, stop: PerRay | undefined): PerRay | undefined {
  if (!start || !stop || start.length !== stop.length) return start ?? stop;
  const values = new Array<number>(start.length);
  for (let ray = 0; ray < start.length; ray++) values[ray] = (start[ray] + stop[ray]) / 2;
  return values;
}

/** Accepts the lists that pass a check, and remembers whether one has failed it. */
class Checker {
  hasRefused = false;
  readonly accept: Accept;

  constructor(rays: number | null, check: (values: PerRay) => PerRay | undefined) {
    this.accept = (value) => {
      const values = asList(value, rays);
      const sound = values && check(values);
      if (values && !sound) this.hasRefused = true;
      return sound;
    };
  }
}

/** Whether a value is in a list, and besides it nothing but NaN. */
function holdsOnly(values: PerRay, value: number): boolean {
  let isThere = false;
  for (let ray = 0; ray < values.length; ray++) {
    if (values[ray] === value) isThere = true;
    else if (!Number.isNaN(values[ray])) return false;
  }
  return isThere;
}

function isSinglePrecision(seconds: PerRay): boolean {
  for (let ray = 0; ray < seconds.length; ray++) if (Math.fround(seconds[ray]) !== seconds[ray]) return false;
  return true;
}

/** A sweep's stated start, and when its rays can have been taken. */
export interface SweepClock {
  startS: number;
  boundsS: Bounds;
}

/** The rays' times, in seconds since 1970. */
export function statedTimes(
  scope: Scope,
  rays: number | null,
  clock: () => SweepClock,
  notes: Set<string>,
): PerRay | undefined {
  if (!scope.hasAny(TIME_LISTS)) return undefined;
  const { boundsS, startS } = clock();
  // A list that was never filled in holds the sweep's start throughout. One of 32-bit floats has steps of 128 s.
  const check = (values: PerRay): PerRay | undefined =>
    holdsOnly(values, startS) || isSinglePrecision(values) ? undefined : within(values, boundsS);
  const checker = new Checker(rays, check);
  const { accept } = checker;
  const find = (name: string, older: string): PerRay | undefined =>
    scope.findList(name, accept) ?? scope.findList(older, accept);
  const times = middle(find('startazT', 'startT'), find('stopazT', 'stopT'));
  if (!times && checker.hasRefused) notes.add(TIMES_NOTE);
  return times;
}

/** The rays' elevations. Single rays may lie far from the nominal one, while the antenna settles. */
export function statedElevations(
  scope: Scope,
  rays: number | null,
  nominal: number,
  notes: Set<string>,
): PerRay | undefined {
  if (!scope.hasAny(ELEVATION_LISTS)) return undefined;
  const tiny = UNFILLED_SHARE * Math.abs(nominal);
  const least = nominal - RAY_STRAY.degrees;
  const greatest = nominal + RAY_STRAY.degrees;
  const isUnfilled = (value: number): boolean => Math.abs(nominal) >= LEVEL_SWEEP && Math.abs(value) <= tiny;
  const check = (values: PerRay): PerRay | undefined => {
    if (countOutside(values, Math.max(least, 2 * tiny), Math.min(greatest, ELEVATIONS[1])) === 0)
      return values;
    // Some radars count an elevation below the horizon from 360°.
    const angles: number[] = [];
    for (let ray = 0; ray < values.length; ray++) {
      const angle = values[ray] > 350 && values[ray] <= 360 ? values[ray] - 360 : values[ray];
      angles.push(isUnfilled(angle) ? Number.NaN : angle);
    }
    const strays = countOutside(angles, least, greatest);
    return strays <= MOST_STRAYS * angles.length ? within(angles, ELEVATIONS) : undefined;
  };
  const checker = new Checker(rays, check);
  const { accept } = checker;
  const start = scope.findList('startelA', accept);
  const stop = start && scope.findList('stopelA', accept);
  const elevations = stop ? middle(start, stop) : (scope.findList('elangles', accept) ?? start);
  if (!elevations && checker.hasRefused) notes.add(ELEVATIONS_NOTE);
  return elevations;
}
