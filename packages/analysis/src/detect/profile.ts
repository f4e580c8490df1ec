import { loadRays } from '@sunhit/core-wasm';
import type { Hit } from '../hit.js';
import { wrap180 } from '../units.js';
import { findCandidates } from './candidates.js';
import { powerOffsetDb } from './describe.js';
import { gateRangeKm, isKept, rangeCorrection, rayFilter } from './ranges.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

export interface ProfileGate {
  rangeKm: number;
  reflectivity: number;
  power: number;
  use: 'kept' | 'rejected' | 'too near';
}

/** The evidence for one hit: the gates of its ray that hold a value. */
export interface RayProfile {
  hit: Hit;
  gates: ProfileGate[];
  /** The powers between which gates were kept. */
  window: [low: number, high: number];
}

/** Traces a hit that `detectHits` found in this sweep with these settings. */
export function rayProfile(sweep: Sweep, hit: Hit, settings: DetectionSettings): RayProfile {
  const distance = (ray: number): number => Math.abs(wrap180(sweep.rayAzimuth(ray) - hit.azimuth));
  const [ray] = findCandidates(sweep, settings.searchWindow).sort((a, b) => distance(a) - distance(b));
  const correction = rangeCorrection(sweep, settings);
  const rays = loadRays(sweep.moment.read(), correction);
  const filter = rayFilter(sweep, rays.measuredGates(), settings);
  const centre = rays.scan(ray, filter)?.median ?? Number.NaN;
  const offset = powerOffsetDb(sweep.hardware(), hit.quantity);
  const gates = Array.from(rays.power(ray), (value, gate): ProfileGate => {
    const use = isKept(filter, centre, gate, value) ? 'kept' : 'rejected';
    return {
      rangeKm: gateRangeKm(sweep, gate),
      reflectivity: value + correction[gate],
      power: value - offset,
      use: gate < filter.nearStart ? 'too near' : use,
    };
  });
  return {
    hit,
    gates: gates.filter(({ power }) => Number.isFinite(power)),
    window: [centre - offset - filter.windowDb, centre - offset + filter.windowDb],
  };
}
