// Takes the sun's own changes from day to day out of a period's powers.

import { type FluxTable, fluxAtWavelength, fluxOfDay } from '../flux.js';
import { mean } from '../statistics.js';
import { dayOf, decibels } from '../units.js';
import { spansOf } from './periods.js';
import { indexRange, type Points, type Sample } from './points.js';

export interface ScaledSample extends Sample {
  /** The mean flux of the sample's days in dB sfu, if each has one. The powers then refer to a sun of 1 sfu. */
  referenceFlux: number | null;
}

/** Gives the sample of the points from one index to just before another. */
export type Sampler = (from: number, to: number) => ScaledSample;

export function sampler(points: Points, table: FluxTable | undefined, maxGapDays: number): Sampler {
  const { hits } = points;
  const scaled = table ? { ...points, power: points.power.slice() } : points;
  const days = table ? spansOf(hits, 'day') : [];
  /** For each point the index of its day; and each day's flux at the radar's wavelength, or NaN. */
  const dayAt = new Int32Array(hits.length);
  const fluxes = days.map(({ startMs, from, to }, index) => {
    const observed = (table && fluxOfDay(table, dayOf(startMs), maxGapDays)) ?? Number.NaN;
    const flux = fluxAtWavelength(observed, hits[from].hit.wavelengthCm);
    const fluxDb = decibels(flux);
    for (let i = from; i < to; i++) scaled.power[i] -= fluxDb;
    dayAt.fill(index, from, to);
    return flux;
  });
  return (from, to) => {
    const members = indexRange(from, to);
    const referenceFlux = decibels(mean(to > from ? fluxes.slice(dayAt[from], dayAt[to - 1] + 1) : []));
    return Number.isNaN(referenceFlux)
      ? { points, members, referenceFlux: null }
      : { points: scaled, members, referenceFlux };
  };
}
