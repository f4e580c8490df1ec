import type { RayFilter } from '@sunhit/core-wasm';
import { rangeAtHeightKm } from '../atmosphere.js';
import type { DetectionSettings } from './settings.js';
import type { Sweep } from './sweep.js';

/** Keeps 0.7 · 100 from counting as more than 70, and 200 · 0.25 km as less than 50. */
const ROUNDING = 1e-9;
const CACHED_CORRECTIONS = 256;

/** The most recent first. */
const corrections: { startKm: number; lengthKm: number; attenuation: number; values: Float32Array }[] = [];

export function gateRangeKm(sweep: Sweep, gate: number): number {
  return sweep.rangeStartKm + (gate + 0.5) * sweep.gateLengthKm;
}

/** The terms of Eq. 1 (Huuskonen et al. 2016) that depend on range: 20 log r + 2ar, gate by gate. */
export function rangeCorrection(sweep: Sweep, settings: DetectionSettings): Float32Array {
  const attenuation = sweep.lacksGasCorrection ? 0 : settings.gasAttenuationDbPerKm;
  const { gates, rangeStartKm: startKm, gateLengthKm: lengthKm } = sweep;
  for (const known of corrections) {
    const isAlike =
      known.startKm === startKm && known.lengthKm === lengthKm && known.attenuation === attenuation;
    if (isAlike && known.values.length === gates) return known.values;
  }
  const values = new Float32Array(gates);
  for (let gate = 0; gate < gates; gate++) {
    const range = Math.max(gateRangeKm(sweep, gate), 0.001);
    values[gate] = 20 * Math.log10(range) + 2 * attenuation * range;
  }
  if (corrections.unshift({ startKm, lengthKm, attenuation, values }) > CACHED_CORRECTIONS) corrections.pop();
  return values;
}

export function gatesNeeded(share: number, gates: number): number {
  return Math.ceil(share * gates - ROUNDING);
}

/** The fewest gates that reach the least range a sweep must measure. */
export function shortestSweep(sweep: Sweep, settings: DetectionSettings): number {
  return Math.max(1, Math.ceil((settings.minRangeKm - sweep.rangeStartKm) / sweep.gateLengthKm - ROUNDING));
}

function firstGateAbove(sweep: Sweep, heightKm: number): number {
  const range = rangeAtHeightKm(sweep.elevation, heightKm);
  return Math.ceil((range - sweep.rangeStartKm) / sweep.gateLengthKm - 0.5);
}

function gatesOfMinLength(sweep: Sweep, settings: DetectionSettings): number {
  return Math.max(1, Math.round(settings.minLengthKm / sweep.gateLengthKm));
}

/** The far and the near gates of a sweep that measures up to gate `end`. */
export function rayFilter(sweep: Sweep, end: number, settings: DetectionSettings): RayFilter {
  const latest = end - gatesOfMinLength(sweep, settings);
  const farStart = Math.max(0, Math.min(firstGateAbove(sweep, settings.farHeightKm), latest));
  const nearStart = Math.max(0, Math.min(firstGateAbove(sweep, settings.nearHeightKm), latest));
  const farNeeded = gatesNeeded(settings.minFarShare, end - farStart);
  return { farStart, nearStart, end, farNeeded, windowDb: settings.gateWindowDb };
}

/** Whether the second stage keeps a gate. It rounds as the kernel does. */
export function isKept(filter: RayFilter, median: number, gate: number, power: number): boolean {
  const isNear = gate >= filter.nearStart && gate < filter.end;
  return isNear && Math.abs(Math.fround(power - median)) <= Math.fround(filter.windowDb);
}

/** A copy of a ray's powers, with NaN for the gates that are not kept. */
export function keptOf(powers: Float32Array, filter: RayFilter, median: number): Float32Array {
  const kept = powers.slice();
  for (let gate = 0; gate < kept.length; gate++)
    if (!isKept(filter, median, gate, kept[gate])) kept[gate] = Number.NaN;
  return kept;
}
