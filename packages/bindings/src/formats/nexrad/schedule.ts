// What the header and the coverage pattern tell of a volume before any radial is unpacked: when each cut is
// flown, and in which records it lies.

import { type Site, wrap180 } from '@sunhit/analysis';
import { type Cut, ELEVATION_STRAY } from './cut.js';
import type { Pattern, PlannedCut } from './metadata.js';
import type { Radial } from './radial.js';

export const RADIALS_IN_RECORD = 120;
/** A cut may be off its predicted time by a minute, and by this share of the time since the volume's start. */
const TIME_STRAY = { ms: 60_000, share: 0.2 };
const SITE_STRAY_DEGREES = 0.01;
/** In degrees a second. The slowest patterns turn at 4. */
const LEAST_SPEED = 1;

export interface ScheduledCut {
  number: number;
  plan: PlannedCut;
  extent: Cut['extent'];
  /** Records count from 0, without the metadata's. */
  firstRecord: number;
  records: number;
}

export interface Schedule {
  pattern: number;
  site: Site | undefined;
  cuts: ScheduledCut[];
}

/** Undefined if the pattern is not plausible. */
export function scheduleOf(pattern: Pattern, startMs: number, site: Site | undefined): Schedule | undefined {
  if (!pattern.cuts.every(({ speed }) => speed >= LEAST_SPEED)) return undefined;
  let [elapsedMs, nextRecord] = [0, 0];
  const cuts = pattern.cuts.map((plan, index): ScheduledCut => {
    const [beginMs, firstRecord] = [elapsedMs, nextRecord];
    elapsedMs += (360 / plan.speed) * 1000;
    nextRecord += 360 / plan.spacing / RADIALS_IN_RECORD;
    const strayMs = TIME_STRAY.ms + TIME_STRAY.share * beginMs;
    const extent = {
      lowestElevation: plan.elevation - ELEVATION_STRAY,
      highestElevation: plan.elevation + ELEVATION_STRAY,
      earliestMs: startMs + beginMs - strayMs,
      latestMs: startMs + elapsedMs + strayMs,
    };
    return { number: index + 1, plan, extent, firstRecord, records: nextRecord - firstRecord };
  });
  return { pattern: pattern.number, site, cuts };
}

/** Whether a radial was measured where and when the schedule says. */
export function isOnSchedule({ pattern, site, cuts }: Schedule, radial: Radial): boolean {
  const extent = cuts[radial.cut - 1]?.extent;
  const apart = (angle: keyof Site): number =>
    site && radial.site ? Math.abs(site[angle] - radial.site[angle]) : 0;
  return (
    extent !== undefined &&
    (radial.pattern ?? pattern) === pattern &&
    Math.max(apart('latitude'), apart('longitude')) <= SITE_STRAY_DEGREES &&
    radial.timeMs >= extent.earliestMs &&
    radial.timeMs <= extent.latestMs
  );
}

/** Which record these radials are, or undefined if they are not a record as the schedule has them. */
export function placeOf(schedule: Schedule, radials: Radial[]): number | undefined {
  const [first] = radials;
  const part = (first.number - 1) / RADIALS_IN_RECORD;
  if (radials.length !== RADIALS_IN_RECORD || !Number.isInteger(part)) return undefined;
  if (!radials.every((radial) => radial.cut === first.cut && isOnSchedule(schedule, radial)))
    return undefined;
  const { plan, firstRecord, records } = schedule.cuts[first.cut - 1];
  const last = radials[RADIALS_IN_RECORD - 1];
  const turned = wrap180(last.azimuth - first.azimuth) / plan.spacing;
  const isAsPlanned =
    Math.abs(turned - (RADIALS_IN_RECORD - 1)) < 0.5 &&
    Math.abs(last.elevation - plan.elevation) <= ELEVATION_STRAY;
  return isAsPlanned && part >= 0 && part < records ? firstRecord + part : undefined;
}
