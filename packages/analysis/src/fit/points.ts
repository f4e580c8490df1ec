// A radar's hits placed relative to the sun, as columns.

import { rangeAtHeightKm } from '../atmosphere.js';
import { expectedWidths, scanLossDb, type Widths } from '../beam.js';
import type { TimedHit } from '../distinct.js';
import type { Hit } from '../hit.js';
import { RAD, wrap180, wrap360 } from '../units.js';
import { levelGroups } from './groups.js';
import type { FitSettings } from './settings.js';

/** The hits between the elevation limits, in order of time. A point is an index into these columns. */
export interface Points {
  hits: readonly TimedHit[];
  /** The offsets from the sun (Huuskonen et al. 2016, Eqs. 3 and 4). */
  x: Float64Array;
  y: Float64Array;
  /** Above the atmosphere, and at the scan loss `scanLossDb`. */
  power: Float64Array;
  /** Points of one group share a level. Group 0 is the one whose level is best reported. */
  group: Int32Array;
  /**
   * A radar may mix rays of several widths, which see the sun more or less smeared in azimuth.
   * This factor on the offset from the centre makes each look like the radar's mean ray.
   */
  stretch: Float64Array;
  /** 1 while the sun rises, and −1 while it sets. */
  side: Int8Array;
  /** Points of one pass of the antenna over the sun share the index of the first of them. */
  sweep: Int32Array;
  /** What the beam and ray widths should give. */
  expectedWidths: Widths;
  /** False if the beam width is a default. */
  isBeamKnown: boolean;
  /** That of the radar's commonest rays. */
  scanLossDb: number;
}

/** Some of the points, such as those of one period, in order of time. */
export interface Sample {
  points: Points;
  members: readonly number[];
}

/** What follows from a beam width and a ray width, and how many hits have them. */
interface Beam {
  widths: Widths;
  scanLossDb: number;
  count: number;
}

/** Hits that are further apart than this in time or in elevation belong to different sweeps. */
const SAME_SWEEP_MS = 5000;
const SAME_SWEEP_ELEVATION = 0.2;

/** The different beams, and for each hit the index of its own. */
function beamsOf(hits: readonly TimedHit[]): { beams: Beam[]; beamOf: Int32Array } {
  const beams: Beam[] = [];
  const beamOf = new Int32Array(hits.length);
  const indexes = new Map<number, number>();
  for (let i = 0; i < hits.length; i++) {
    const { beamWidth, rayWidth } = hits[i].hit;
    // Both widths to a thousandth of a degree, in one integer.
    const key = 400_000 * Math.round(1000 * beamWidth) + Math.round(1000 * rayWidth);
    let index = indexes.get(key);
    if (index === undefined) {
      index = beams.length;
      indexes.set(key, index);
      beams.push({
        widths: expectedWidths(beamWidth, rayWidth),
        scanLossDb: scanLossDb(beamWidth, rayWidth),
        count: 0,
      });
    }
    beams[index].count++;
    beamOf[i] = index;
  }
  return { beams, beamOf };
}

function isSameSweep(a: TimedHit, b: TimedHit): boolean {
  return (
    b.timeMs - a.timeMs <= SAME_SWEEP_MS &&
    Math.abs(b.hit.elevation - a.hit.elevation) <= SAME_SWEEP_ELEVATION
  );
}

/** Places one radar's hits, those between the elevation limits. With `oneWidth`, no ray is stretched. */
export function placeHits(all: readonly TimedHit[], settings: FitSettings, oneWidth = false): Points {
  const isUsable = ({ elevation }: Hit): boolean =>
    elevation >= settings.minElevation && elevation <= settings.maxElevation;
  const hits = all.filter(({ hit }) => isUsable(hit));
  const { beams, beamOf } = beamsOf(hits);
  const count = hits.length;
  const meanOf = (value: (widths: Widths) => number): number =>
    beams.reduce((sum, beam) => sum + beam.count * value(beam.widths), 0) / count;
  const points: Points = {
    hits,
    x: new Float64Array(count),
    y: new Float64Array(count),
    power: new Float64Array(count),
    group: levelGroups(hits),
    stretch: new Float64Array(count),
    side: new Int8Array(count),
    sweep: new Int32Array(count),
    expectedWidths: {
      azimuth: Math.sqrt(meanOf(({ azimuth }) => azimuth ** 2)),
      elevation: meanOf(({ elevation }) => elevation),
    },
    isBeamKnown: hits.some(({ hit }) => !hit.defaults.includes('beamWidth')),
    scanLossDb: beams.toSorted((a, b) => b.count - a.count)[0]?.scanLossDb ?? 0,
  };
  for (let i = 0; i < count; i++) {
    const { azimuth, elevation, sunAzimuth, sunElevation, power } = hits[i].hit;
    const beam = beams[beamOf[i]];
    const pathKm = rangeAtHeightKm(sunElevation, settings.atmosphereHeightKm);
    points.x[i] = wrap180(azimuth - sunAzimuth) * Math.cos(sunElevation * RAD);
    points.y[i] = elevation - sunElevation;
    points.power[i] = power + settings.gasAttenuationDbPerKm * pathKm + beam.scanLossDb - points.scanLossDb;
    points.stretch[i] = oneWidth ? 1 : points.expectedWidths.azimuth / beam.widths.azimuth;
    points.side[i] = wrap360(sunAzimuth) < 180 ? 1 : -1;
    points.sweep[i] = i > 0 && isSameSweep(hits[i - 1], hits[i]) ? points.sweep[i - 1] : i;
  }
  return points;
}

export function countRising({ points: { side }, members }: Sample): number {
  let count = 0;
  for (let k = 0; k < members.length; k++) if (side[members[k]] > 0) count++;
  return count;
}

/** The mean and the standard deviation of a column at some points. */
export function momentsOf(column: Float64Array, members: readonly number[]): { mean: number; sd: number } {
  const count = members.length;
  let sum = 0;
  for (let k = 0; k < count; k++) sum += column[members[k]];
  const centre = sum / count;
  let squares = 0;
  for (let k = 0; k < count; k++) squares += (column[members[k]] - centre) * (column[members[k]] - centre);
  return { mean: centre, sd: Math.sqrt(squares / count) };
}

/** The numbers from `from` to just before `to`. */
export function indexRange(from: number, to: number): number[] {
  const indexes: number[] = [];
  for (let i = from; i < to; i++) indexes.push(i);
  return indexes;
}
