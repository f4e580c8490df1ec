// The table ray_header, whose rays are in the order of time.

import { RAY_STRAY, wrap180 } from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import { lacking } from '../odim/dataset.js';
import { extent } from '../odim/per-ray.js';
import { DEFAULT_SWEEP_MS } from '../odim/schedule.js';
import { asNumber, between, type Scope } from '../odim/scope.js';
import { evenTimes, GUESSED_TIMES_NOTE, type Rays, settleElevations } from '../stated-rays.js';

const FIELDS = ['azimuth_start', 'azimuth_stop', 'elevation_start', 'elevation_stop', 'timestamp'];
/** 1980 and 2200. */
const ANY_TIME_MS = [315_532_800_000, 7_258_118_400_000];
/** Where the antenna's speed is unknown too: a slow sweep takes this much longer than the default. */
const GUESS_ERROR_S = 40;

const asSpeed = between(1, 72);

function middles(starts: Float64Array, stops: Float64Array | undefined, step: number): Float64Array {
  return starts.map((start, ray) => start + (stops ? wrap180(stops[ray] - start) : step) / 2);
}

/** @param startMs The sweep's own time, and `elevation` its own elevation. Either may be NaN. */
export function readRays(scan: Scope, startMs: number, elevation: number, notes: Set<string>): Rays {
  const table = scan.group.child('ray_header')?.dataset();
  if (table?.holds !== 'records' || table.shape.length === 0) throw lacking('ray_header');
  checkLimit('rays in a sweep', table.shape[0] * (table.shape[1] ?? 1));
  const [azimuthStarts, azimuthStops, elevationStarts, elevationStops, timesUs] = table.columns(FIELDS);
  if (!azimuthStarts) throw lacking('azimuths');
  const count = azimuthStarts.length;
  const step = asNumber(scan.own('how', 'angle_step')) ?? 360 / count;
  const azimuths = middles(azimuthStarts, azimuthStops, step);
  const elevations = elevationStarts
    ? settleElevations(middles(elevationStarts, elevationStops, 0), elevation, notes)
    : new Float64Array(count).fill(elevation);

  const [earliest, latest] = Number.isNaN(startMs)
    ? ANY_TIME_MS
    : [startMs - RAY_STRAY.ms, startMs + RAY_STRAY.ms];
  const timesMs = timesUs?.map((us) =>
    us >= 1000 * earliest && us <= 1000 * latest ? us / 1000 : Number.NaN,
  );
  const [firstMs, lastMs] = extent(timesMs ?? []);
  if (timesMs && lastMs > firstMs) return { azimuths, elevations, timesMs, timeSource: 'ray' };

  if (Number.isNaN(startMs)) throw lacking('how/timestamp');
  notes.add(GUESSED_TIMES_NOTE);
  const speed = asSpeed(scan.own('how', 'scan_speed'));
  return {
    azimuths,
    elevations,
    timesMs: evenTimes(count, startMs, speed ? (1000 * count * step) / speed : DEFAULT_SWEEP_MS),
    timeSource: 'sweep',
    timeErrorS: speed ? undefined : GUESS_ERROR_S,
  };
}
