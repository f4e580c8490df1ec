// From a fitted surface to what it measures. The errors here are those that the residuals imply.

import { fluxOffsetDb } from '../flux.js';
import { constantOf, type Hit } from '../hit.js';
import { splitByGroup } from './groups.js';
import type { LongTerm } from './long-term.js';
import { biasErrorsOf, measuredSplitOf, peakErrorOf } from './precision.js';
import type { Estimate } from './prior.js';
import type { Surface } from './surface.js';
import { type Polarimetry, polarimetryOf } from './zdr.js';

/** What a period's hits measure. Null is what they leave open, such as a width that was fixed. */
export interface Estimates {
  azimuthBias: Estimate;
  elevationBias: Estimate;
  azimuthWidth: Estimate | null;
  elevationWidth: Estimate | null;
  azimuthRiseMinusSet: Estimate | null;
  elevationRiseMinusSet: Estimate | null;
  zdr: Estimate | null;
  /** The flux of the reported group: relative to the table's if the sample was scaled, else in dB sfu. */
  level: Estimate;
}

export interface Measurement {
  surface: Surface;
  estimates: Estimates;
  polarimetry: Polarimetry | null;
  /** The used points by group, first the group that is reported. */
  byGroup: (readonly number[])[];
  /** Levels should agree if this is the same: it tells the quantity, and what the level is relative to. */
  scale: string;
  /** The factor by which these errors exceed the surface's own. */
  caution: number;
}

/**
 * With few hits the residuals tell the noise poorly, and the selection favours hits that happen to agree.
 * So the variance grows by this number over the degrees of freedom. It is set by simulation.
 * Where the radar's other periods tell the noise, their `trust` is taken off it.
 */
const FEW_HITS = 10;

/** Whether none of the values that turn a hit's power into a flux is a default. */
export function isCalibrated({ defaults, quantity }: Hit): boolean {
  if (defaults.length === 0) return true;
  const needed = [constantOf(quantity), 'bandwidthMhz', 'antennaGainDb', 'wavelengthCm', 'receiverLossDb'];
  return !defaults.some((name) => needed.includes(name));
}

function hasSameFluxOffset(a: Hit, b: Hit): boolean {
  return (
    a.antennaGainDb === b.antennaGainDb &&
    a.wavelengthCm === b.wavelengthCm &&
    a.receiverLossDb === b.receiverLossDb &&
    a.radomeLossDb === b.radomeLossDb
  );
}

function meanFluxOffsetDb({ points }: Surface, members: readonly number[]): number {
  let [sum, offsetDb] = [0, 0];
  let last: Hit | undefined;
  for (const i of members) {
    const { hit } = points.hits[i];
    if (!last || !hasSameFluxOffset(hit, last)) offsetDb = fluxOffsetDb(hit);
    last = hit;
    sum += offsetDb;
  }
  return sum / members.length + points.scanLossDb;
}

export function measure(
  surface: Surface,
  isScaled: boolean,
  { procedure, zdrCurvature }: LongTerm,
): Measurement {
  const { points, model, ownWidths } = surface;
  const { settings, method } = procedure;
  const errors = biasErrorsOf(surface);
  const byGroup = splitByGroup(points.group, surface.members);
  const group = points.group[byGroup[0][0]];
  const polarimetry = polarimetryOf(
    surface,
    method === 'paper' && !model.widths ? null : zdrCurvature,
    settings,
  );
  const caution = Math.sqrt(
    1 + (FEW_HITS - model.noise.trust) / (surface.degreesOfFreedom + model.noise.trust),
  );
  const estimate = (value: number, error: number): Estimate => ({ value, error: caution * error });
  const scaled = (own: Estimate | null | undefined, factor = 1): Estimate | null =>
    own ? estimate(factor * own.value, factor * own.error) : null;
  const estimates: Estimates = {
    azimuthBias: estimate(surface.x, errors.x),
    elevationBias: estimate(surface.y, errors.y),
    azimuthWidth: scaled(ownWidths?.x),
    elevationWidth: scaled(ownWidths?.y),
    azimuthRiseMinusSet: scaled(measuredSplitOf(surface, 'x', settings), 2),
    elevationRiseMinusSet: scaled(measuredSplitOf(surface, 'y', settings), 2),
    zdr: scaled(polarimetry?.zdr),
    level: estimate(
      surface.peaks[group] + meanFluxOffsetDb(surface, byGroup[0]),
      peakErrorOf(surface, group),
    ),
  };
  const { quantity, defaults } = points.hits[byGroup[0][0]].hit;
  const scale = `${quantity} ${defaults.includes(constantOf(quantity))} ${isScaled}`;
  return { surface, estimates, polarimetry, byGroup, scale, caution };
}
