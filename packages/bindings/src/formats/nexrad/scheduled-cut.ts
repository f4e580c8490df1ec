// A cut whose records are unpacked only as their radials are asked for.

import { wrap360 } from '@sunhit/analysis';
import { type Cut, radialsNear } from './cut.js';
import type { Radial } from './radial.js';
import { RADIALS_IN_RECORD, type Schedule, type ScheduledCut } from './schedule.js';

/** Between cuts the antenna turns on for about this long, in seconds. */
const CHANGE_OF_CUT_S = 1;

export interface Records {
  /** Empty if the volume stops within the cut, before this record. */
  radialsOf(record: number): Radial[];
  known(): Radial[][];
}

/** The azimuth of the cut's first radial: exact if one of its records is known, else guessed from an earlier cut. */
function startAzimuth({ cuts }: Schedule, { number }: ScheduledCut, records: Records): number | undefined {
  const earlier = records.known().filter(([first]) => first.cut <= number);
  const [latest] = earlier.map(([first]) => first).sort((a, b) => b.cut - a.cut);
  if (!latest) return undefined;
  const start = latest.azimuth - (latest.number - 1) * cuts[latest.cut - 1].plan.spacing;
  return cuts
    .slice(latest.cut, number)
    .reduce((azimuth, { plan }) => azimuth + plan.speed * CHANGE_OF_CUT_S, start);
}

export function scheduledCut(schedule: Schedule, cut: ScheduledCut, records: Records): Cut {
  const { number, plan, extent, firstRecord } = cut;
  const parts = Array.from({ length: cut.records }, (_, part) => part);
  const radialsOf = (part: number): Radial[] => records.radialsOf(firstRecord + part);
  const recordDegrees = RADIALS_IN_RECORD * plan.spacing;

  function near(azimuth: number, reach: number): Radial[] {
    const turnTo = (): number => wrap360(azimuth - (startAzimuth(schedule, cut, records) ?? azimuth));
    const isKnown = records.known().some(([first]) => first.cut === number);
    if (!isKnown && radialsOf(Math.floor(turnTo() / recordDegrees)).length === 0) radialsOf(0);
    // From a record's middle to its outer radials, which may be half a step off their places.
    const halfSpan = recordDegrees / 2;
    const turn = turnTo() + plan.spacing / 2;
    const needed = parts.filter((part) => {
      const apart = wrap360(turn - (part + 0.5) * recordDegrees);
      return Math.min(apart, 360 - apart) <= reach + halfSpan;
    });
    return radialsNear(needed.flatMap(radialsOf), azimuth, reach);
  }

  return {
    number,
    elevation: plan.elevation,
    plan,
    extent,
    near,
    some: () => radialsOf(0),
    all: () => parts.flatMap(radialsOf),
  };
}
