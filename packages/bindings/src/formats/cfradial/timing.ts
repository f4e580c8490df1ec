// When each ray was measured, and how well that is known.

import { RAY_STRAY } from '@sunhit/analysis';
import { lacking } from '../odim/dataset.js';
import { extent } from '../odim/per-ray.js';
import { DEFAULT_SWEEP_MS, LONGEST_SWEEP_MS, SHORTEST_SWEEP_MS } from '../odim/schedule.js';
import { evenTimes, GUESSED_TIMES_NOTE, medianOfStated, type Rays } from '../stated-rays.js';
import { type Clock, coverageMs, readClock } from './clock.js';
import type { Group } from './group.js';
import { type Part, perRay } from './parts.js';

/** A time that may be this far off is marked in the hit: the sun moves 0.08° meanwhile. */
const NOTABLE_ERROR_MS = 20_000;

const SHARED_NOTE = 'all sweeps carry one time: they are taken to follow one another';
const COVERAGE_NOTE = "the rays' times lie outside time_coverage_start and time_coverage_end";

export type Timing = Pick<Rays, 'timesMs' | 'timeSource' | 'timeErrorS'>;

/** The times of all sweeps of a file, which say something of each other where the rays have none. */
export class Timetable {
  private readonly root: Group;
  private readonly parts: Part[];
  private readonly notes: Set<string>;
  private readonly clocks = new Map<Group, Clock>();

  constructor(root: Group, parts: Part[], notes: Set<string>) {
    this.root = root;
    this.parts = parts;
    this.notes = notes;
  }

  private clockOf({ group }: Part): Clock {
    const clock = this.clocks.get(group) ?? readClock(this.root, group, this.notes);
    this.clocks.set(group, clock);
    return clock;
  }

  /** NaN if that ray has none. */
  rayMs(part: Part, row: number): number {
    return this.clockOf(part)(part.group.number('time', row));
  }

  /** For a sweep whose rays all carry `startMs`. Nothing says with which ray it began, so all of it is in doubt. */
  private guess(part: Part, startMs: number): Timing {
    const rays = part.last + 1 - part.first;
    const starts = this.parts.map((each) => this.rayMs(each, each.first));
    const sharing = this.parts.filter((each, i) => each === part || starts[i] === startMs);
    const later = starts.filter((start) => start > startMs);
    const shareMs =
      ((later.length > 0 ? Math.min(...later) : coverageMs(this.root, 'end')) - startMs) / sharing.length;
    const turnMs = 360_000 / Math.abs(medianOfStated(perRay(part, 'scan_rate')));
    const isSweepSpan = (spanMs: number): boolean =>
      spanMs >= SHORTEST_SWEEP_MS && spanMs <= LONGEST_SWEEP_MS;
    const durationMs = [turnMs, shareMs].find(isSweepSpan) ?? DEFAULT_SWEEP_MS;
    const delayMs = sharing.indexOf(part) * (isSweepSpan(shareMs) ? shareMs : durationMs);
    this.notes.add(sharing.length > 1 ? SHARED_NOTE : GUESSED_TIMES_NOTE);
    return {
      timesMs: evenTimes(rays, startMs + delayMs, durationMs),
      timeSource: sharing.length > 1 ? 'volume' : 'sweep',
      timeErrorS: Math.round(Math.max(sharing.length * durationMs, NOTABLE_ERROR_MS) / 1000),
    };
  }

  /** @throws SunhitError if no ray has a time. */
  timingOf(part: Part): Timing {
    const stated = perRay(part, 'time').map(this.clockOf(part));
    let [earliestMs, latestMs] = extent(stated);
    if (earliestMs > latestMs) throw lacking('time');
    let timesMs = stated;
    if (latestMs - earliestMs > RAY_STRAY.ms) {
      const middleMs = medianOfStated(stated);
      timesMs = stated.map((timeMs) => (Math.abs(timeMs - middleMs) <= RAY_STRAY.ms ? timeMs : Number.NaN));
      [earliestMs, latestMs] = extent(timesMs);
      if (earliestMs > latestMs) throw lacking('time');
    }
    return earliestMs === latestMs && timesMs.length > 1
      ? this.guess(part, earliestMs)
      : { timesMs, timeSource: 'ray' };
  }

  /**
   * How far the rays lie outside the span that the file gives itself, if that casts doubt on them. Were they
   * further off than `RAY_STRAY`, the sun would not be in them, and so a hit vouches for them.
   */
  doubtS({ timesMs }: Timing): number | undefined {
    const [earliestMs, latestMs] = extent(timesMs);
    const [startMs, endMs] = [coverageMs(this.root, 'start'), coverageMs(this.root, 'end')];
    // Writers that know no end repeat the start.
    const outsideMs = Math.max(startMs - earliestMs || 0, endMs > startMs ? earliestMs - endMs : 0);
    if (outsideMs < NOTABLE_ERROR_MS + (latestMs - earliestMs) || outsideMs > RAY_STRAY.ms) return undefined;
    this.notes.add(COVERAGE_NOTE);
    return Math.round(outsideMs / 1000);
  }
}
