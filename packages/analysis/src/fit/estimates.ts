// From a fitted surface to what it measures. The errors here are those that the residuals imply.

import { fluxOffsetDb } from '../flux.js';
import { constantOf, type Hit } from '../hit.js';
import { splitByGroup } from './groups.js';
import type { Offset } from './image.js';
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
}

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
  const riseMinusSet = (axis: keyof Offset): Estimate | null => {
    const half = measuredSplitOf(surface, axis, settings);
    return half && { value: 2 * half.value, error: 2 * half.error };
  };
  const estimates: Estimates = {
    azimuthBias: { value: surface.x, error: errors.x },
    elevationBias: { value: surface.y, error: errors.y },
    azimuthWidth: ownWidths?.x ?? null,
    elevationWidth: ownWidths?.y ?? null,
    azimuthRiseMinusSet: riseMinusSet('x'),
    elevationRiseMinusSet: riseMinusSet('y'),
    zdr: polarimetry?.zdr ?? null,
    level: {
      value: surface.peaks[group] + meanFluxOffsetDb(surface, byGroup[0]),
      error: peakErrorOf(surface, group),
    },
  };
  const { quantity, defaults } = points.hits[byGroup[0][0]].hit;
  const scale = `${quantity} ${defaults.includes(constantOf(quantity))} ${isScaled}`;
  return { surface, estimates, polarimetry, byGroup, scale };
}
