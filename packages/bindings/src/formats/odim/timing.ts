import { packedUtcMs, SunhitError, type TimeSource } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import { statedTimes } from './per-ray.js';
import { asNumber, type Scope } from './scope.js';

const DEFAULT_SWEEP_MS = 20_000;
const SHORTEST_SWEEP_MS = 5000;
export const LONGEST_SWEEP_MS = 400_000;

/** When a sweep began and, if that is known apart from its own attributes, ended. NaN where unknown. */
export interface SweepSpan {
  startMs: number;
  /** Set if the span is a share of the volume's. */
  sharedEndMs?: number;
}

export interface RayTiming {
  rayTimeMs(ray: number): number;
  timeSource: TimeSource;
}

function digits(value: AttributeValue | undefined, count: number): number {
  return (
    (typeof value === 'string' && value.trim().length !== count ? undefined : asNumber(value)) ?? Number.NaN
  );
}

/** A level's own start or end. The root's date and time will not do: they can be hours or years off. */
export function statedMs(scope: Scope, edge: 'start' | 'end'): number {
  const date = scope.own('what', edge === 'start' ? 'startdate' : 'enddate');
  const time = scope.own('what', edge === 'start' ? 'starttime' : 'endtime');
  return packedUtcMs(digits(date, 8), digits(time, 6));
}

/**
 * Where every sweep carries the whole volume's start and end, each gets an equal share, in dataset order.
 * A sweep whose times cannot be read keeps its share, or the others' times would be wrong.
 */
export function shareVolumeSpan(starts: number[], endOf: (sweep: number) => number): SweepSpan[] {
  const known = starts.filter(Number.isFinite);
  const [first] = known;
  const isCommon = known.length > 1 && known.every((start) => start === first);
  const ends = isCommon ? starts.map((_, i) => endOf(i)).filter(Number.isFinite) : [];
  if (ends.length === 0 || !ends.every((end) => end > first)) return starts.map((startMs) => ({ startMs }));
  const share = (Math.max(...ends) - first) / starts.length;
  return starts.map((_, i) => ({ startMs: first + i * share, sharedEndMs: first + (i + 1) * share }));
}

export function noTime(): SunhitError {
  return new SunhitError('damaged-file', 'it has no valid startdate and starttime');
}

export function rayTiming(
  moment: Scope,
  sweep: Scope,
  span: SweepSpan,
  rays: number,
  speed: number | undefined,
): RayTiming {
  const seconds = statedTimes(moment, rays);
  if (seconds) return { rayTimeMs: (ray) => 1000 * seconds[ray], timeSource: 'ray' };

  const isShared = span.sharedEndMs !== undefined;
  const startMs = isShared ? span.startMs : statedMs(moment, 'start') || span.startMs;
  if (Number.isNaN(startMs)) throw noTime();
  const statedDuration = (): number => {
    const duration = (span.sharedEndMs ?? (statedMs(moment, 'end') || statedMs(sweep, 'end'))) - startMs;
    return duration >= SHORTEST_SWEEP_MS && duration <= LONGEST_SWEEP_MS ? duration : DEFAULT_SWEEP_MS;
  };
  const rayMs = (speed ? 360_000 / Math.abs(speed) : statedDuration()) / rays;
  const direction = Math.sign(speed ?? 1);
  const firstRay = Math.round(asNumber(sweep.own('where', 'a1gate')) ?? 0) % rays;
  return {
    rayTimeMs: (ray) => startMs + (((direction * (ray - firstRay) + 2 * rays) % rays) + 0.5) * rayMs,
    timeSource: isShared ? 'volume' : 'sweep',
  };
}
