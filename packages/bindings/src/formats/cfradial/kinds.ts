// What a sweep is, and what carries the instrument.

import { type Site, SunhitError, wrap180 } from '@sunhit/analysis';
import { extent } from '../odim/per-ray.js';
import { asSite, medianOfStated } from '../stated-rays.js';
import type { Group } from './group.js';
import { type Part, perRay } from './parts.js';

export type SweepKind = 'azimuth' | 'rhi' | 'vertical' | 'fixed';

const KINDS: [mode: RegExp, kind: SweepKind][] = [
  [/rhi|^elevation_surv/, 'rhi'],
  [/^vertical/, 'vertical'],
  [/^(pointing|idle|calibration|doppler_beam)/, 'fixed'],
  [/ppi|^(azimuth_surv|sector|surveillance)/, 'azimuth'],
];
/** An antenna that turns less than this stands still. */
const LEAST_TURN = 2;
/** About 500 m: more than a satellite fix wanders, and too little to move the sun. */
const STANDING_DEGREES = 0.005;

/** By its mode; where that says nothing, by which way the antenna moves. */
export function kindOf(part: Part): SweepKind {
  const stated = KINDS.find(([mode]) => mode.test(part.mode));
  if (stated) return stated[1];
  const [azimuthTurn, elevationTurn] = ['azimuth', 'elevation'].map((name) => {
    const angles = perRay(part, name);
    const middle = medianOfStated(angles);
    const [least, greatest] = extent(angles.map((angle) => wrap180(angle - middle)));
    return greatest - least;
  });
  if (elevationTurn > Math.max(azimuthTurn, LEAST_TURN)) return 'rhi';
  return azimuthTurn >= 0 && azimuthTurn < LEAST_TURN ? 'fixed' : 'azimuth';
}

function declined(what: string): SunhitError {
  return new SunhitError('not-radar-data', `CfRadial from ${what}, which sunhit does not use`);
}

/** @throws SunhitError unless the instrument is a radar that stands still and turns about the vertical. */
export function checkPlatform(root: Group): void {
  const lower = (name: string): string => root.text(name)?.toLowerCase() ?? '';
  if (lower('instrument_type') === 'lidar') throw declined('a lidar');
  const carrier = /^(ship|aircraft|satellite)/.exec(lower('platform_type'))?.[1];
  if (carrier) throw declined(`a moving platform (${carrier})`);
  if (lower('platform_is_mobile') === 'true') throw declined('a moving platform');
  if (/^axis_[xy]/.test(lower('primary_axis'))) throw declined('an antenna that turns about a level axis');
}

/**
 * The position may be given for each ray.
 * @throws SunhitError if it moves.
 */
export function readSite(group: Group): Site | undefined {
  const latitudes = group.variable('latitude');
  const longitudes = group.variable('longitude');
  if (!latitudes || !longitudes) return undefined;
  const at = (row: number): Site | undefined => asSite(latitudes.at(row), longitudes.at(row));
  const first = at(0);
  if (latitudes.length <= 1) return first;
  const isNear = (a: Site, b: Site | undefined): boolean =>
    b !== undefined &&
    Math.hypot(a.latitude - b.latitude, wrap180(a.longitude - b.longitude)) <= STANDING_DEGREES;
  if (first && isNear(first, at(latitudes.length >> 1))) return first;

  // Some fixes are missing or wild, or the radar moves.
  const allLongitudes = longitudes.values();
  const sites = Array.from(latitudes.values(), (latitude, row) =>
    asSite(latitude, allLongitudes[row] ?? allLongitudes[0]),
  ).filter((site) => site !== undefined);
  if (sites.length === 0) return undefined;
  const middle = (name: keyof Site): number => medianOfStated(Float64Array.from(sites, (site) => site[name]));
  const site = { latitude: middle('latitude'), longitude: middle('longitude') };
  if (sites.filter((each) => isNear(site, each)).length < 0.9 * sites.length)
    throw declined('a moving platform');
  return site;
}
