import { rangeAtHeightKm } from '../atmosphere.js';
import { expectedWidths, scanLossDb, type Widths } from '../beam.js';
import type { TimedHit } from '../distinct.js';
import { constantOf, type Hit } from '../hit.js';
import { groupBy } from '../statistics.js';
import { RAD, round, wrap180 } from '../units.js';
import type { FitSettings } from './settings.js';

/** A hit placed relative to the sun. */
export interface Point extends TimedHit {
  /** Huuskonen et al. 2016, Eqs. 3 and 4. */
  x: number;
  y: number;
  /** Above the atmosphere, and at the scan loss of the radar's usual rays. */
  power: number;
  /** Points of one group share a level. Group 0 is the one whose level is best reported. */
  group: number;
  beam: Beam;
  /**
   * A radar may mix rays of several widths, which see the sun more or less smeared in azimuth.
   * This factor on the offset from the centre makes each look like the radar's usual ray.
   */
  stretch: number;
}

/** What follows from a hit's beam and ray width. */
export interface Beam {
  widths: Widths;
  scanLossDb: number;
}

/** An unfiltered quantity leads once it has this share of a radar's hits: filters take power from the sun. */
const LEADING_SHARE = 0.2;

/** Pulse widths count as one within a quarter of an octave, since files give them as measured. */
function levelKey(hit: Hit): string {
  const isArbitrary = hit.defaults.includes(constantOf(hit.quantity));
  return `${hit.quantity} ${Math.round(4 * Math.log2(hit.pulseWidthUs))} ${isArbitrary}`;
}

function isLike(a: Hit, b: Hit): boolean {
  return (
    a.quantity === b.quantity &&
    a.pulseWidthUs === b.pulseWidthUs &&
    a.beamWidth === b.beamWidth &&
    a.rayWidth === b.rayWidth &&
    a.defaults.length === b.defaults.length
  );
}

/** Remembers a function of a hit's setup, which seldom changes from one hit to the next. */
function bySetup<Value>(compute: (hit: Hit) => Value): (hit: Hit) => Value {
  let last: Hit | undefined;
  let value: Value;
  return (hit) => {
    if (!last || !isLike(last, hit)) value = compute(hit);
    last = hit;
    return value;
  };
}

function rankGroups(points: Point[]): void {
  const keyOf = bySetup(levelKey);
  const leads = (group: Point[]): number =>
    Number(group[0].hit.quantity === 'TH' && group.length >= LEADING_SHARE * points.length);
  const groups = [...groupBy(points, ({ hit }) => keyOf(hit)).values()];
  groups.sort((a, b) => leads(b) - leads(a) || b.length - a.length);
  groups.forEach((group, rank) => {
    for (const point of group) point.group = rank;
  });
}

export interface RadarPoints {
  points: Point[];
  /** The scan loss that all powers are referred to. */
  scanLossDb: number;
}

/** Places one radar's hits, those between the elevation limits. With `oneWidth`, no ray is stretched. */
export function placeHits(hits: readonly TimedHit[], settings: FitSettings, oneWidth = false): RadarPoints {
  const beams = new Map<string, Beam>();
  const beamOf = bySetup(({ beamWidth, rayWidth }): Beam => {
    const key = `${beamWidth} ${round(rayWidth, 3)}`;
    const beam = beams.get(key) ?? {
      widths: expectedWidths(beamWidth, rayWidth),
      scanLossDb: scanLossDb(beamWidth, rayWidth),
    };
    beams.set(key, beam);
    return beam;
  });
  const points: Point[] = [];
  for (const { hit, timeMs } of hits) {
    if (hit.elevation < settings.minElevation || hit.elevation > settings.maxElevation) continue;
    const gasLoss =
      settings.gasAttenuationDbPerKm * rangeAtHeightKm(hit.sunElevation, settings.atmosphereHeightKm);
    const x = wrap180(hit.azimuth - hit.sunAzimuth) * Math.cos(hit.sunElevation * RAD);
    const y = hit.elevation - hit.sunElevation;
    points.push({ hit, timeMs, x, y, power: hit.power + gasLoss, group: 0, beam: beamOf(hit), stretch: 1 });
  }
  rankGroups(points);

  const [usual] = [...groupBy(points, ({ beam }) => beam)].sort((a, b) => b[1].length - a[1].length);
  const usualLoss = usual?.[0].scanLossDb ?? 0;
  for (const point of points) {
    point.power += point.beam.scanLossDb - usualLoss;
    if (!oneWidth) point.stretch = usual[0].widths.azimuth / point.beam.widths.azimuth;
  }
  return { points, scanLossDb: usualLoss };
}
