// The numbers of a Fit: a measurement with its full errors, rounded.

import { round } from '../units.js';
import { isCalibrated, type Measurement } from './estimates.js';
import { peakErrorOf, rmsOf } from './precision.js';
import type { Estimate } from './prior.js';
import type { AddedVariance, Quantity } from './repeatability.js';
import { timingErrorsOf } from './timing.js';
import { ESTIMATES, type EstimateName, type Fit, type Level, RISE_MINUS_SET } from './types.js';

type Name = EstimateName | (typeof RISE_MINUS_SET)[number];
type Heading = Pick<Fit, 'radar' | 'start' | 'end' | 'period' | 'method' | 'status' | 'hits' | 'widthSource'>;

/** The share of an unusual split that goes into the bias's error: one of the two sides may be at fault. */
const ODD_SPLIT_SHARE = 0.5;

/** A fit without estimates. The order of its fields is that of the JSON output. */
export function emptyFit(
  heading: Heading,
  referenceFlux: number | null,
  timeErrorS: number | null,
): Required<Fit> {
  return {
    radar: heading.radar,
    start: heading.start,
    end: heading.end,
    period: heading.period,
    method: heading.method,
    status: heading.status,
    hits: heading.hits,
    used: 0,
    azimuthBias: null,
    azimuthBiasError: null,
    elevationBias: null,
    elevationBiasError: null,
    azimuthWidth: null,
    azimuthWidthError: null,
    elevationWidth: null,
    elevationWidthError: null,
    peakPower: null,
    peakPowerError: null,
    zdr: null,
    zdrError: null,
    azimuthBiasV: null,
    azimuthBiasVError: null,
    elevationBiasV: null,
    elevationBiasVError: null,
    flux: null,
    fluxError: null,
    receiverBias: null,
    receiverBiasError: null,
    rms: null,
    widthSource: heading.widthSource,
    referenceFlux: referenceFlux === null ? null : round(referenceFlux, 4),
    fluxScaled: referenceFlux !== null,
    calibration: null,
    levels: [],
    azimuthRiseMinusSet: null,
    azimuthRiseMinusSetError: null,
    elevationRiseMinusSet: null,
    elevationRiseMinusSetError: null,
    timeErrorS,
  };
}

const ERROR_FIELDS = Object.fromEntries(
  [...ESTIMATES, ...RISE_MINUS_SET].map((name) => [name, `${name}Error`]),
) as {
  [Field in Name]: `${Field}Error`;
};
const AXES = [
  {
    axis: 'x',
    name: 'azimuth',
    bias: 'azimuthBias',
    biasV: 'azimuthBiasV',
    width: 'azimuthWidth',
    riseMinusSet: 'azimuthRiseMinusSet',
  },
  {
    axis: 'y',
    name: 'elevation',
    bias: 'elevationBias',
    biasV: 'elevationBiasV',
    width: 'elevationWidth',
    riseMinusSet: 'elevationRiseMinusSet',
  },
] as const;

function put(fit: Fit, name: Name, estimate: Estimate | null): void {
  if (!estimate) return;
  fit[name] = round(estimate.value, 4);
  fit[ERROR_FIELDS[name]] = round(estimate.error, 5);
}

/** Fills in a fit's estimates. */
export function fillIn(
  fit: Fit,
  measurement: Measurement,
  referenceFlux: number | null,
  added: AddedVariance,
): void {
  const { surface, estimates, polarimetry, byGroup, caution } = measurement;
  const { points, split, model } = surface;
  const timing = timingErrorsOf(surface);
  const widened = (name: Quantity, variance = 0): Estimate | null => {
    const estimate = estimates[name];
    return (
      estimate && { value: estimate.value, error: Math.sqrt(estimate.error ** 2 + added(name) + variance) }
    );
  };
  for (const { axis, name, bias, biasV, width, riseMinusSet } of AXES) {
    const oddSplit = ODD_SPLIT_SHARE * (split[axis] - (model.usualSplit?.[axis] ?? 0));
    const h = widened(bias, timing[axis] ** 2 + oddSplit ** 2) as Estimate;
    const v = polarimetry?.[axis];
    put(fit, bias, h);
    put(fit, biasV, v ? { value: v.value, error: Math.sqrt((caution * v.error) ** 2 + h.error ** 2) } : null);
    put(fit, riseMinusSet, widened(riseMinusSet, (2 * timing[axis]) ** 2));
    fit[width] = round(surface.widths[name], 4);
    put(fit, width, widened(width));
  }
  put(fit, 'zdr', widened('zdr'));

  const levelVariance = added('level');
  fit.levels = byGroup.map((members): Level => {
    const { quantity, pulseWidthUs } = points.hits[members[0]].hit;
    const group = points.group[members[0]];
    return {
      quantity,
      pulseWidthUs,
      used: members.length,
      peakPower: round(surface.peaks[group] + (referenceFlux ?? 0), 4),
      peakPowerError: round(Math.sqrt((caution * peakErrorOf(surface, group)) ** 2 + levelVariance), 5),
    };
  });
  const { peakPower, peakPowerError: error } = fit.levels[0];
  put(fit, 'peakPower', { value: peakPower, error });
  put(fit, 'flux', { value: estimates.level.value + (referenceFlux ?? 0), error });
  if (referenceFlux !== null) put(fit, 'receiverBias', { value: estimates.level.value, error });
  fit.used = surface.members.length;
  fit.rms = round(rmsOf(surface), 4);
  fit.calibration = byGroup[0].every((i) => isCalibrated(points.hits[i].hit)) ? 'absolute' : 'relative';
}
