// The two-stage detection of Huuskonen et al. (2016), section 2.

import { loadRays, type Moments, type RayFilter, type RayScan, type RayScanner } from '@sunhit/core-wasm';
import type { ResolvedHardware } from '../hardware.js';
import { constantOf, type Hit, isVertical } from '../hit.js';
import { median } from '../statistics.js';
import { decibels, isoTime, round, wrap180, wrap360 } from '../units.js';
import { type Candidate, findCandidates } from './candidates.js';
import type { Miss } from './misses.js';
import { gatesNeeded, rangeCorrection, rayFilter, shortestSweep } from './ranges.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

export interface Detection {
  hits: Hit[];
  /** Null if there is a hit. */
  miss: Miss | null;
}

interface Passed {
  candidate: Candidate;
  scan: RayScan;
}

/** The candidates that pass both stages, or why none does. */
function filterRays(
  rays: RayScanner,
  firstRay: number,
  candidates: Candidate[],
  filter: RayFilter,
  settings: DetectionSettings,
): Passed[] | Miss {
  const needed = gatesNeeded(settings.minKeptShare, filter.end - filter.nearStart);
  const passed: Passed[] = [];
  let miss: Miss = 'rays-empty';
  for (const candidate of candidates) {
    const scan = rays.scan(candidate.ray - firstRay, filter);
    if (scan) miss = 'rays-uneven';
    if (scan && scan.count >= needed) passed.push({ candidate, scan });
  }
  return passed.length > 0 ? passed : miss;
}

/**
 * Rules a sweep out from its candidate rays alone, as nearly all are. Rays that are not read could
 * extend the measured range. That would only make the far gates emptier, but it could move their median.
 */
function screen(
  sweep: Sweep,
  candidates: Candidate[],
  correction: Float32Array,
  settings: DetectionSettings,
): Miss | null {
  const rows = sweep.moment.peek(candidates[0].ray, candidates[candidates.length - 1].ray);
  const rays = loadRays(rows, correction);
  const end = Math.max(rays.measuredGates(), shortestSweep(sweep, settings));
  const result = filterRays(rays, rows.firstRay, candidates, rayFilter(sweep, end, settings), settings);
  return result === 'rays-empty' || (result === 'rays-uneven' && end === sweep.gates) ? result : null;
}

/** 360° over the rays, unless their azimuths show a sector scan. */
function rayWidthOf(sweep: Sweep): number {
  const nominal = 360 / sweep.rays;
  const step = (_: unknown, ray: number): number =>
    Math.abs(wrap180(sweep.rayAzimuth(ray + 1) - sweep.rayAzimuth(ray)));
  const measured = median(Array.from({ length: sweep.rays - 1 }, step));
  return measured > 0.01 && measured < 0.9 * nominal ? measured : nominal;
}

/** The terms of Eq. 1 that do not depend on range: C + 10 log Δf. */
export function powerOffsetDb(hardware: ResolvedHardware, quantity: string): number {
  return hardware[constantOf(quantity)] + decibels(hardware.bandwidthMhz);
}

function describeHits(
  sweep: Sweep,
  passed: Passed[],
  zdrs: Moments[],
  zdrQuantity: string | null,
  file: string,
): Hit[] {
  const { quantity } = sweep.moment;
  const hardware = sweep.hardware();
  const rayWidth = round(rayWidthOf(sweep), 4);
  const zdrOffset = isVertical(zdrQuantity ?? '') ? hardware.radarConstant - hardware.radarConstantV : 0;
  const usesV = isVertical(quantity) || isVertical(zdrQuantity ?? '');
  const defaults = hardware.defaults.filter((name) => usesV || name !== 'radarConstantV');
  // Rounded here, so that every table and database holds the same hits and gives the same fit.
  return passed.map(({ candidate, scan }, i) => ({
    radar: sweep.radar,
    time: isoTime(Math.round(candidate.timeMs)),
    azimuth: round(wrap360(candidate.azimuth), 4),
    elevation: round(candidate.elevation, 4),
    sunAzimuth: round(candidate.sun.azimuth, 4),
    sunElevation: round(candidate.sun.elevation, 4),
    power: round(scan.mean - powerOffsetDb(hardware, quantity), 3),
    powerSd: round(scan.sd, 3),
    gates: scan.count,
    quantity,
    zdr: zdrs[i]?.count ? round(zdrs[i].mean - zdrOffset, 3) : null,
    zdrSd: zdrs[i]?.count ? round(zdrs[i].sd, 3) : null,
    file,
    zdrQuantity,
    latitude: round(sweep.site.latitude, 5),
    longitude: round(sweep.site.longitude, 5),
    beamWidth: round(hardware.beamWidth, 4),
    rayWidth,
    wavelengthCm: round(hardware.wavelengthCm, 4),
    pulseWidthUs: round(hardware.pulseWidthUs, 4),
    bandwidthMhz: round(hardware.bandwidthMhz, 6),
    radarConstant: round(hardware.radarConstant, 4),
    radarConstantV: round(hardware.radarConstantV, 4),
    antennaGainDb: round(hardware.antennaGainDb, 4),
    receiverLossDb: round(hardware.receiverLossDb, 4),
    timeSource: sweep.timeSource,
    defaults,
    timeErrorS: sweep.timeErrorS ?? null,
    radomeLossDb: hardware.radomeLossDb === undefined ? null : round(hardware.radomeLossDb, 4),
  }));
}

/**
 * The sun hits of one sweep. No gate is read unless a ray is near the sun.
 * @param secondChannels The same sweep as ZDR or the vertical reflectivity has it, in order of preference.
 */
export function detectHits(
  sweep: Sweep,
  settings: DetectionSettings,
  file: string,
  secondChannels: () => Sweep[] = () => [],
): Detection {
  const missed = (miss: Miss): Detection => ({ hits: [], miss });
  const candidates = findCandidates(sweep, settings.searchWindow);
  if (candidates.length === 0) return missed('sun-not-near');
  if (sweep.gates < shortestSweep(sweep, settings)) return missed('short-range');
  const correction = rangeCorrection(sweep, settings);
  const screened = screen(sweep, candidates, correction, settings);
  if (screened) return missed(screened);

  const rays = loadRays(sweep.moment.read(), correction);
  const end = rays.measuredGates();
  if (end < shortestSweep(sweep, settings)) return missed('short-range');
  const filter = rayFilter(sweep, end, settings);
  const passed = filterRays(rays, 0, candidates, filter, settings);
  if (typeof passed === 'string') return missed(passed);

  const second = secondChannels().find(
    ({ rays, gates }) => rays === sweep.rays && gates === sweep.gates,
  )?.moment;
  const zdrs: Moments[] = [];
  if (second) {
    const rows = second.read();
    for (const { ray } of passed.map(({ candidate }) => candidate)) {
      const data = rows.data.subarray(ray * sweep.gates, (ray + 1) * sweep.gates);
      zdrs.push(rays.scanZdr(ray, filter, { ...rows, data }, isVertical(second.quantity)));
    }
  }
  return { hits: describeHits(sweep, passed, zdrs, second?.quantity ?? null, file), miss: null };
}
