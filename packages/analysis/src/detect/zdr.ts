// A hit's differential reflectivity: from a ZDR moment, or from the vertical channel's reflectivity.

import { type LoadedRays, loadRays, type RayFilter } from '@sunhit/core-wasm';
import { isVertical } from '../hit.js';
import { mean, standardDeviation } from '../statistics.js';
import { wrap180 } from '../units.js';
import { clearsFloor, floorOf, lessFloor, raysBeside } from './floor.js';
import { gateRangeKm, rangeCorrection, rayFilter } from './ranges.js';
import { rayWidthOf } from './ray-width.js';
import { raysWithin } from './rays-within.js';
import type { DetectionSettings } from './settings.js';
import type { SunRay } from './sun-ray.js';
import type { Sweep } from './sweep.js';

/** A channel with values in less than this share of a hit's gates gives way to a later one that has more. */
const SOLID_SHARE = 0.1;
/** A floor this far below a hit is 5 % of its power, and moves its ZDR by 0.05 dB for each dB of its own. */
const HARMLESS_FLOOR_DB = 13;
/** The same for a floor in one of two powers, which may or may not be in the other: 1 % of a power is 0.04 dB. */
const HARMLESS_LONE_FLOOR_DB = 20;
/** How far a ray may lie from the hit's, in ray widths, if it is to be the same ray. */
const SAME_RAY = 0.45;
/** The same for V on another grid of rays: on the beam's flank, 0.02° are already 0.15 dB. */
const SAME_RAY_IN_V = 0.02;

export interface Zdr {
  channel: Sweep;
  /** From a vertical reflectivity, it still holds the difference of the two channels' hardware. */
  mean: number;
  sd: number;
  gates: number;
}

/** A second channel, with its gates in the kernel. */
interface Channel {
  sweep: Sweep;
  isPower: boolean;
  scanner: LoadedRays;
  filter: RayFilter;
}

/** The channel's ray at the hit's azimuth. Of two there, as where a turn overlaps itself, the nearer in time. */
function matchingRay(first: Sweep, { sweep, isPower }: Channel, { candidate }: SunRay): number | undefined {
  const width = sweep.rayWidth ?? rayWidthOf(sweep.rays, sweep.rayAzimuth);
  const share = sweep.rays === first.rays ? SAME_RAY : isPower ? SAME_RAY_IN_V : 1;
  const apart = (ray: number): number => Math.abs(wrap180(sweep.rayAzimuth(ray) - candidate.azimuth));
  const apartMs = (ray: number): number => Math.abs(sweep.rayTimeMs(ray) - candidate.timeMs);
  const near = raysWithin(sweep, candidate.azimuth, share * width);
  return near.sort((a, b) => apart(a) - apart(b) || apartMs(a) - apartMs(b))[0];
}

/** The hit's kept powers and the channel's values, in the gates that have both. Gates are matched by range. */
function pairGates(first: Sweep, channel: Channel, ray: number, kept: Float32Array): [number[], number[]] {
  const { rangeStartKm, gateLengthKm } = channel.sweep;
  const row = channel.scanner.power(ray);
  const powers: number[] = [];
  const values: number[] = [];
  for (let gate = 0; gate < kept.length; gate++) {
    if (Number.isNaN(kept[gate])) continue;
    const value = row[Math.floor((gateRangeKm(first, gate) - rangeStartKm) / gateLengthKm)];
    if (!Number.isFinite(value)) continue;
    powers.push(kept[gate]);
    values.push(value);
  }
  return [powers, values];
}

/**
 * The sun's own ZDR, with each channel's floor taken off its power. NaN where a floor hides it.
 * @param zdr As measured: of the sun and the floor together.
 * @param channelFloor The floor of the second channel: a power, or a ZDR.
 */
function withoutFloor(
  first: Sweep,
  { isPower }: Channel,
  { scan, floor }: SunRay,
  zdr: number,
  channelFloor: number | null,
  settings: DetectionSettings,
): number {
  const sign = isVertical(first.moment.quantity) ? -1 : 1;
  const other = scan.mean - sign * zdr;
  const harmlessDb = isPower ? HARMLESS_LONE_FLOOR_DB : HARMLESS_FLOOR_DB;
  const ifHarmless = (clearanceDb: number): number => (clearanceDb >= harmlessDb ? zdr : Number.NaN);
  // A channel that is blank beside the hit may still hold its noise in the hit.
  if (floor === null) return isPower && channelFloor !== null ? ifHarmless(other - channelFloor) : zdr;
  if (channelFloor === null) return ifHarmless(scan.mean - floor);
  const otherFloor = isPower ? channelFloor : floor - sign * channelFloor;
  if (!clearsFloor(other, otherFloor, settings)) return Number.NaN;
  return sign * (lessFloor(scan.mean, floor) - lessFloor(other, otherFloor));
}

/** Whether the rays hold one code throughout their far gates: it stands for "no echo", and was not measured. */
function isConstant({ scanner, filter }: Channel, rays: number[]): boolean {
  const exact = { ...filter, nearStart: filter.farStart, windowDb: 0 };
  const isFlat = (ray: number): boolean => (scanner.scan(ray, exact)?.count ?? 0) >= filter.farNeeded;
  return 2 * rays.filter(isFlat).length > rays.length;
}

function zdrOf(first: Sweep, channel: Channel, hit: SunRay, settings: DetectionSettings): Zdr | null {
  const { sweep, isPower, scanner, filter } = channel;
  const ray = matchingRay(first, channel, hit);
  if (ray === undefined) return null;
  const [powers, values] = pairGates(first, channel, ray, hit.kept);
  if (values.length === 0) return null;
  const zdrs = isPower ? values.map((value, i) => powers[i] - value) : values;
  const measured = mean(zdrs);
  const sd = standardDeviation(zdrs);
  const beside = raysBeside(sweep, hit.candidate.azimuth, settings);
  let channelFloor = hit.isOnWideEcho ? null : floorOf(scanner, beside, filter, isPower ? 'median' : 'mean');
  if (!isPower && hit.floor !== null && isConstant(channel, beside)) {
    if (sd === 0 && measured === channelFloor) return null;
    channelFloor = null;
  }
  const zdr = withoutFloor(first, channel, hit, measured, channelFloor, settings);
  return Number.isNaN(zdr) ? null : { channel: sweep, mean: zdr, sd, gates: zdrs.length };
}

function loadChannel(sweep: Sweep, endKm: number, settings: DetectionSettings): Channel {
  const isPower = isVertical(sweep.moment.quantity);
  const correction = isPower ? rangeCorrection(sweep, settings) : new Float32Array(sweep.gates);
  const end = Math.min(sweep.gates, Math.round((endKm - sweep.rangeStartKm) / sweep.gateLengthKm));
  const filter = rayFilter(sweep, Math.max(1, end), settings);
  return { sweep, isPower, scanner: loadRays(sweep.moment.read(), correction), filter };
}

/**
 * Each hit's ZDR, from the first channel that has values in its gates. A channel is read only if a hit needs it.
 * @param end One past the last gate that `first` measures.
 */
export function measureZdr(
  first: Sweep,
  end: number,
  hits: SunRay[],
  seconds: Sweep[],
  settings: DetectionSettings,
): (Zdr | null)[] {
  const zdrs: (Zdr | null)[] = hits.map(() => null);
  const isSolid = (zdr: Zdr | null, hit: number): boolean =>
    zdr !== null && zdr.gates >= SOLID_SHARE * hits[hit].scan.count;
  for (const sweep of seconds) {
    if (zdrs.every(isSolid)) break;
    const channel = loadChannel(sweep, first.rangeStartKm + end * first.gateLengthKm, settings);
    hits.forEach((hit, i) => {
      if (isSolid(zdrs[i], i)) return;
      const zdr = zdrOf(first, channel, hit, settings);
      if (!zdrs[i] || isSolid(zdr, i)) zdrs[i] = zdr;
    });
  }
  return zdrs;
}
