// Rain or noise that fills too few of the rays beside a candidate to be a floor: at its edge, or in a narrow sector.
// It goes on from ray to ray at one power, whereas the sun falls off within two beam widths.

import type { LoadedRays, RayFilter } from '@sunhit/core-wasm';
import { median } from '../statistics.js';
import { wrap180 } from '../units.js';
import type { Candidate } from './candidates.js';
import { levelOf, offsetsFrom } from './floor.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

// These three are multiples of `floorNearest`, within which the sun is taken to end.
/** The width from which an even echo cannot be the sun. */
const WIDE = 2;
/** How far to each side an echo is followed. */
const FOLLOWED = 3;
/** By default 1.6°. That far from its strongest ray, the sun has fallen by more than 10 dB in a beam of 1°. */
const SUN_REACH = 0.4;

const EMPTY = Number.NEGATIVE_INFINITY;

/** A ray near the candidate. The offset is in degrees, and the level is the median power of the far gates. */
interface Step {
  ray: number;
  offset: number;
  level: number;
}

/**
 * The summit that is reached by going uphill from a step.
 * @param sunward The way that is tried first: 1 or −1.
 */
function summitOf(steps: Step[], start: number, sunward: number): number {
  const level = (i: number): number => steps[i]?.level ?? EMPTY;
  const way = level(start + sunward) > level(start) ? sunward : -sunward;
  let at = start;
  while (level(at + way) > level(at)) at += way;
  return at;
}

/** The unbroken run of steps around one that belong to an echo, or null if the sun could be that wide. */
function wideRun(
  steps: Step[],
  start: number,
  belongs: (step: Step) => boolean,
  { floorNearest }: DetectionSettings,
): Step[] | null {
  let [first, last] = [start, start];
  while (first > 0 && belongs(steps[first - 1])) first--;
  while (last < steps.length - 1 && belongs(steps[last + 1])) last++;
  // Where a sector ends, the echo may go on unseen.
  const openEnds = Number(first === 0) + Number(last === steps.length - 1);
  const isWide = steps[last].offset - steps[first].offset >= (WIDE - openEnds) * floorNearest;
  return isWide ? steps.slice(first, last + 1) : null;
}

function medianLevel(run: Step[]): number {
  return median(run.map(({ level }) => level));
}

/** Whether a step's power goes on unchanged from ray to ray. */
function isInEvenRun(steps: Step[], start: number, settings: DetectionSettings): boolean {
  const isEven = ({ level }: Step): boolean => Math.abs(level - steps[start].level) < settings.floorMarginDb;
  return wideRun(steps, start, isEven, settings) !== null;
}

/** The same for a summit. Its run may pass under stronger rays, such as the sun's, if those are the fewer. */
function isInEcho(steps: Step[], summit: number, settings: DetectionSettings): boolean {
  const top = steps[summit].level;
  const run = wideRun(steps, summit, ({ level }) => top - level < settings.floorMarginDb, settings);
  return run !== null && medianLevel(run) - top < settings.floorMarginDb;
}

/** The level of a wide echo that shows on both sides of a summit, and so lies under it too. */
function levelUnder(steps: Step[], summit: number, settings: DetectionSettings): number | null {
  const reach = SUN_REACH * settings.floorNearest;
  const apart = ({ offset }: Step): number => offset - steps[summit].offset;
  const isClear = (step: Step): boolean => Math.abs(apart(step)) >= reach;
  const feet = [steps.findLast((step) => apart(step) <= -reach), steps.find((step) => apart(step) >= reach)];
  const foot = Math.min(...feet.flatMap((step) => step?.level ?? []));
  if (!Number.isFinite(foot)) return null;
  const belongs = (step: Step): boolean =>
    (isClear(step) ? Math.abs(step.level - foot) : foot - step.level) < settings.floorMarginDb;
  const levels = wideRun(steps, summit, belongs, settings)?.filter(isClear);
  return levels?.length ? medianLevel(levels) : null;
}

/**
 * The level of the wide echo that a candidate is part of or stands on, or null if there is none.
 * @param floor The candidate's floor. An echo counts only where it rises above that.
 */
export function wideEchoAt(
  sweep: Sweep,
  scanner: LoadedRays,
  candidate: Candidate,
  filter: RayFilter,
  floor: number | null,
  settings: DetectionSettings,
): number | null {
  const least = (floor ?? EMPTY) + settings.floorMarginDb / 2;
  const steps = offsetsFrom(sweep, candidate.azimuth, FOLLOWED * settings.floorNearest)
    .sort((a, b) => a.offset - b.offset)
    .map(({ ray, offset }) => {
      const level = levelOf(scanner, ray, filter);
      return { ray, offset, level: level > least ? level : EMPTY };
    });
  const own = steps.findIndex(({ ray }) => ray === candidate.ray);
  const summit = summitOf(steps, own, wrap180(candidate.sun.azimuth - candidate.azimuth) < 0 ? -1 : 1);
  // An echo may fade at its edge, so the rays on the slope of its summit are part of it.
  if (isInEvenRun(steps, own, settings) || isInEcho(steps, summit, settings)) return steps[summit].level;
  return levelUnder(steps, summit, settings);
}
