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
  const scaled = { ...points, power: points.power.slice() };
  /** Of each point's day, at the radar's wavelength; NaN if the table has none. */
  const fluxes = new Float64Array(hits.length);
  for (const { startMs, from, to } of spansOf(hits, 'day')) {
    const flux = (table && fluxOfDay(table, dayOf(startMs), maxGapDays)) ?? Number.NaN;
    fluxes.fill(fluxAtWavelength(flux, hits[from].hit.wavelengthCm), from, to);
    const fluxDb = decibels(fluxes[from]);
    for (let i = from; i < to; i++) scaled.power[i] -= fluxDb;
  }
  return (from, to) => {
    const members = indexRange(from, to);
    const firsts = members.filter((i) => i === from || dayOf(hits[i].timeMs) !== dayOf(hits[i - 1].timeMs));
    const referenceFlux = decibels(mean(firsts.map((i) => fluxes[i])));
    return Number.isNaN(referenceFlux)
      ? { points, members, referenceFlux: null }
      : { points: scaled, members, referenceFlux };
  };
}
