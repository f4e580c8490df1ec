import { type FluxTable, fluxAtWavelength, fluxOfDay } from '../flux.js';
import { mean } from '../statistics.js';
import { dayOf, decibels } from '../units.js';
import type { Point } from './points.js';

export interface Scaled {
  points: readonly Point[];
  /** The mean flux that the powers now refer to, in dB sfu; null if they are unscaled. */
  referenceFlux: number | null;
}

/** Takes the sun's own changes from day to day out of a period's powers, if every day has a flux. */
export function scaleByFlux(
  points: readonly Point[],
  table: FluxTable | undefined,
  maxGapDays: number,
): Scaled {
  const unscaled = { points, referenceFlux: null };
  if (!table || points.length === 0) return unscaled;
  const fluxes = new Map<number, number>();
  for (const { timeMs, hit } of points) {
    const day = dayOf(timeMs);
    if (fluxes.has(day)) continue;
    const flux = fluxOfDay(table, day, maxGapDays);
    if (flux === undefined) return unscaled;
    fluxes.set(day, fluxAtWavelength(flux, hit.wavelengthCm));
  }
  const referenceFlux = decibels(mean([...fluxes.values()]));
  if (fluxes.size === 1) return { points, referenceFlux };
  const scale = (point: Point): Point => ({
    ...point,
    power: point.power + referenceFlux - decibels(fluxes.get(dayOf(point.timeMs)) as number),
  });
  return { points: points.map(scale), referenceFlux };
}
