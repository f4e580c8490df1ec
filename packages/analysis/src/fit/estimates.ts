// From a fitted surface to the numbers of a Fit.

import { fluxOffsetDb } from '../flux.js';
import { constantOf, type Hit, isVertical } from '../hit.js';
import { groupBy, mean } from '../statistics.js';
import { round } from '../units.js';
import type { Point } from './points.js';
import type { FitSettings } from './settings.js';
import {
  errorsOf,
  fitSurface,
  hasFreeWidths,
  peakCovariance,
  peakOf,
  rmsOf,
  type Surface,
} from './surface.js';
import { ESTIMATES, type EstimateName, type Fit, type Level, RISE_MINUS_SET } from './types.js';
import { determinesWidths, judge } from './verdict.js';

type Estimates = Pick<Fit, EstimateName | `${EstimateName}Error`>;

/** A group must have this share of the hits for its level to stand for the radar. */
const REPORTED_SHARE = 0.2;

export const NO_ESTIMATES = Object.fromEntries(
  [...ESTIMATES, ...RISE_MINUS_SET].flatMap((name) => [
    [name, null],
    [`${name}Error`, null],
  ]),
) as Estimates;

function estimate(name: EstimateName, value: number, error: number | null): Partial<Estimates> {
  return { [name]: round(value, 4), [`${name}Error`]: error === null ? null : round(error, 5) };
}

/** The surface's points by group, first the group whose level is reported. */
export function levelGroupsOf({ points }: Surface): Point[][] {
  const isLarge = (group: Point[]): number => Number(group.length >= REPORTED_SHARE * points.length);
  return [...groupBy(points, ({ group }) => group).values()].sort(
    (a, b) => isLarge(b) - isLarge(a) || a[0].group - b[0].group,
  );
}

/** V is fitted on the hits that H kept, and H again on those of them that have a ZDR (the paper, section 2). */
function polarimetry(surface: Surface, settings: FitSettings): Partial<Estimates> {
  const points = surface.points.filter(({ hit }) => hit.zdr !== null && !isVertical(hit.quantity));
  if (points.length < settings.minHits) return {};
  const free = points.length === surface.points.length ? surface : fitSurface(points, null, surface.origin);
  const isFree = hasFreeWidths(surface) && typeof free !== 'string' && determinesWidths(free, settings);
  const fixed = isFree ? null : surface.widths;
  const h = isFree ? free : fitSurface(points, fixed, surface.origin);
  const v = fitSurface(
    points.map((point) => ({ ...point, power: point.power - (point.hit.zdr ?? 0) })),
    fixed,
    surface.origin,
  );
  if (typeof h === 'string' || typeof v === 'string') return {};
  if (judge(v, v.points, { widths: surface.widths, isKnown: true }, settings) !== 'ok') return {};

  const { group } = levelGroupsOf(h)[0][0];
  const [peakH, peakV] = [peakOf(h, group), peakOf(v, group)];
  // Most of the noise is common to both channels and cancels.
  const variance = peakH.error ** 2 + peakV.error ** 2 - 2 * peakCovariance(h, v, group);
  const errors = errorsOf(v);
  return {
    ...estimate('zdr', peakH.value - peakV.value, Math.sqrt(Math.max(variance, 0))),
    ...estimate('azimuthBiasV', v.x, errors.x),
    ...estimate('elevationBiasV', v.y, errors.y),
  };
}

function isCalibrated({ defaults, quantity }: Hit): boolean {
  const needed = [constantOf(quantity), 'bandwidthMhz', 'antennaGainDb', 'wavelengthCm', 'receiverLossDb'];
  return !defaults.some((name) => needed.includes(name));
}

export function estimatesOf(
  surface: Surface,
  scanLossDb: number,
  referenceFlux: number | null,
  settings: FitSettings,
): Partial<Fit> {
  const errors = errorsOf(surface);
  const isFree = hasFreeWidths(surface);
  // For rays of several widths, the one width that gives the same mean fall is reported.
  const offsets = surface.points.map(({ x }) => (x - surface.x) ** 2);
  const smear = Math.sqrt(
    mean(offsets) / mean(surface.points.map(({ stretch }, i) => offsets[i] * stretch ** 2)),
  );
  const groups = levelGroupsOf(surface);
  const levels = groups.map(([{ hit, group }], i): Level => {
    const { value, error } = peakOf(surface, group);
    const { quantity, pulseWidthUs } = hit;
    return {
      quantity,
      pulseWidthUs,
      used: groups[i].length,
      peakPower: round(value, 4),
      peakPowerError: round(error, 5),
    };
  });
  const { peakPower, peakPowerError } = levels[0];
  const flux = peakPower + scanLossDb + mean(groups[0].map(({ hit }) => fluxOffsetDb(hit)));
  return {
    used: surface.points.length,
    ...estimate('azimuthBias', surface.x, errors.x),
    ...estimate('elevationBias', surface.y, errors.y),
    ...estimate(
      'azimuthWidth',
      smear * surface.widths.azimuth,
      isFree ? smear * errors.widths.azimuth : null,
    ),
    ...estimate('elevationWidth', surface.widths.elevation, isFree ? errors.widths.elevation : null),
    ...estimate('peakPower', peakPower, peakPowerError),
    ...polarimetry(surface, settings),
    ...estimate('flux', flux, peakPowerError),
    ...(referenceFlux === null ? {} : estimate('receiverBias', flux - referenceFlux, peakPowerError)),
    rms: round(rmsOf(surface), 4),
    calibration: groups[0].every(({ hit }) => isCalibrated(hit)) ? 'absolute' : 'relative',
    levels,
  };
}
