// The two-stage detection of Huuskonen et al. (2016), section 2.

import { type GateArray, type LoadedRays, loadRays, type RayFilter, type RayScan } from '@sunhit/core-wasm';
import type { Hit } from '../hit.js';
import { candidateAt, findCandidates } from './candidates.js';
import { describeHit } from './describe.js';
import { clearsFloor, floorOf, raysBeside } from './floor.js';
import type { Miss } from './misses.js';
import { gatesNeeded, keptOf, rangeCorrection, rayFilter, shortestSweep } from './ranges.js';
import { completedBy } from './second-channel.js';
import type { DetectionSettings } from './settings.js';
import type { SunRay } from './sun-ray.js';
import type { Sweep } from './sweep.js';
import { wideEchoAt } from './wide-echo.js';
import { measureZdr } from './zdr.js';

export interface Detection {
  hits: Hit[];
  /** Null if there is a hit. */
  miss: Miss | null;
}

interface Passed {
  ray: number;
  scan: RayScan;
}

/** The candidates that pass both stages, or why none does. */
function filterRays(
  rays: LoadedRays,
  firstRay: number,
  candidates: number[],
  filter: RayFilter,
  settings: DetectionSettings,
): Passed[] | Miss {
  const needed = gatesNeeded(settings.minKeptShare, filter.end - filter.nearStart);
  const passed: Passed[] = [];
  let miss: Miss = 'rays-empty';
  for (const ray of candidates) {
    const scan = rays.scan(ray - firstRay, filter);
    if (scan) miss = 'rays-uneven';
    if (scan && scan.count >= needed) passed.push({ ray, scan });
  }
  return passed.length > 0 ? passed : miss;
}

/**
 * Rules a sweep out from its candidate rays alone, as nearly all are. Rays that are not read could
 * extend the measured range. That would only make the far gates emptier, but it could move their median.
 */
function screen(
  sweep: Sweep,
  candidates: number[],
  correction: Float32Array,
  settings: DetectionSettings,
): Miss | null {
  const first = candidates[0];
  const last = candidates[candidates.length - 1];
  const { data, gain, offset, nodata, undetect, firstRay } = sweep.moment.peek(first, last);
  const missFrom = (top: number, rows: GateArray): Miss | null => {
    const rays = loadRays({ data: rows, gain, offset, nodata, undetect }, correction);
    const end = Math.max(rays.measuredGates(), shortestSweep(sweep, settings));
    const result = filterRays(rays, top, candidates, rayFilter(sweep, end, settings), settings);
    return result === 'rays-empty' || (result === 'rays-uneven' && end === sweep.gates) ? result : null;
  };
  const own = data.subarray((first - firstRay) * sweep.gates, (last + 1 - firstRay) * sweep.gates);
  // The other rows that came with the candidates may show that the range is measured to its end.
  return missFrom(first, own) ?? (own.length < data.length ? missFrom(firstRay, data) : null);
}

/** The rays that stand clear of their floor, and of any wide echo. */
function aboveFloor(
  sweep: Sweep,
  rays: LoadedRays,
  passed: Passed[],
  filter: RayFilter,
  settings: DetectionSettings,
): SunRay[] {
  return passed.flatMap(({ ray, scan }) => {
    const candidate = candidateAt(sweep, ray);
    const floor = floorOf(rays, raysBeside(sweep, candidate.azimuth, settings), filter);
    if (!clearsFloor(scan.mean, floor, settings)) return [];
    const echo = wideEchoAt(sweep, rays, candidate, filter, floor, settings);
    if (!clearsFloor(scan.mean, echo, settings)) return [];
    const kept = keptOf(rays.power(ray), filter, scan.median);
    return { candidate, scan, floor: echo ?? floor, isOnWideEcho: echo !== null, kept };
  });
}

/**
 * The sun hits of one sweep. No gate is read unless a ray is near the sun.
 * @param secondChannels The same sweep as ZDR or the vertical reflectivity has it, in order of preference.
 * Their rays and gates may be other ones, in another order.
 * @throws SunhitError if gates cannot be read.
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
  const sunRays = aboveFloor(sweep, rays, passed, filter, settings);
  if (sunRays.length === 0) return missed('rays-uneven');

  const seconds = secondChannels().map((second) => completedBy(sweep, second));
  const zdrs = measureZdr(sweep, end, sunRays, seconds, settings);
  const hits = sunRays.map((ray, i) =>
    describeHit(sweep, ray, zdrs[i], zdrs[i]?.channel ?? seconds[0], file),
  );
  return { hits, miss: null };
}
