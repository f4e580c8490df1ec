// What changes slowly in a radar, and so is better known from many periods than from one: its noise, its widths,
// sunrise against sunset, and the offsets of its kinds of sweep. No bias is among these.

import type { Widths } from '../beam.js';
import { median, thin } from '../statistics.js';
import { NO_OFFSET, type Offset } from './image.js';
import { measureNoise } from './measure-noise.js';
import { TYPICAL_NOISE, WHITE_NOISE } from './noise.js';
import { choosePeriod, spansOf } from './periods.js';
import type { Points } from './points.js';
import { measuredSplitOf } from './precision.js';
import type { Prior } from './prior.js';
import { project } from './projection.js';
import { sampler } from './scaling.js';
import type { FitSettings } from './settings.js';
import { type Procedure, solve } from './solve.js';
import type { Surface } from './surface.js';
import { withoutSweepOffsets } from './sweep-offsets.js';
import { type FitOptions, PERIODS, type Period } from './types.js';
import { longTermCurvature } from './zdr.js';

export interface LongTerm {
  /** Less their sweeps' offsets. */
  points: Points;
  procedure: Procedure;
  zdrCurvature: Prior;
}

/** More periods, spread over all, would add little. */
const MAX_PERIODS = 150;
/** The widths of fewer periods are known no better than each period's own. */
const MIN_PERIODS_FOR_WIDTHS = 5;

/** First fits, of the shortest period that gives widths. */
function firstFits(points: Points, procedure: Procedure, flux: FitOptions['flux']): Surface[] {
  const { settings, method } = procedure;
  const sampleOf = sampler(points, flux, settings.maxFluxGapDays);
  const shortest: Period =
    method === 'paper' ? 'month' : choosePeriod(points.hits, settings.minHitsForWidths);
  let surfaces: Surface[] = [];
  for (const period of PERIODS.slice(PERIODS.indexOf(shortest))) {
    surfaces = thin(spansOf(points.hits, period), MAX_PERIODS).flatMap(
      ({ from, to }) => solve(sampleOf(from, to), procedure).surface ?? [],
    );
    if (surfaces.some(({ model }) => !model.widths)) break;
  }
  return surfaces;
}

function medianWidths(surfaces: readonly Surface[]): Widths {
  return {
    azimuth: median(surfaces.map(({ widths }) => widths.azimuth)),
    elevation: median(surfaces.map(({ widths }) => widths.elevation)),
  };
}

/**
 * The factor on the stretch that makes the mean ray that of the sun's hits, interferers left out:
 * the one width that gives them the same mean fall in power.
 */
function stretchCorrection(surfaces: readonly Surface[]): number {
  let [plain, stretched] = [0, 0];
  for (const surface of surfaces) {
    const { members, points } = surface;
    const { across } = project(surface, surface);
    for (let k = 0; k < members.length; k++) {
      plain += (across[k] / points.stretch[members[k]]) ** 2;
      stretched += across[k] ** 2;
    }
  }
  return Math.sqrt(plain / stretched) || 1;
}

/** Null if no period saw both sunrise and sunset well. A bias is then that of the hits as they come. */
function usualSplitOf(surfaces: readonly Surface[], settings: FitSettings): Offset | null {
  const middle = (axis: keyof Offset): number =>
    median(surfaces.flatMap((surface) => measuredSplitOf(surface, axis, settings)?.value ?? []));
  const [x, y] = [middle('x'), middle('y')];
  return Number.isNaN(x) && Number.isNaN(y) ? null : { x: x || 0, y: y || 0 };
}

/** The paper's method takes only the fallback widths from here, as the median of its monthly fits. */
export function learnLongTerm(points: Points, options: FitOptions, settings: FitSettings): LongTerm {
  const { method = 'robust', widths: given } = options;
  const hasBothSides = points.side.includes(1) && points.side.includes(-1);
  const first: Procedure = {
    method,
    settings,
    noise: method === 'robust' ? TYPICAL_NOISE : WHITE_NOISE,
    usualWidths: null,
    usualSplit: method === 'robust' && hasBothSides ? NO_OFFSET : null,
    fixedWidths: given ?? points.expectedWidths,
    widthSource: 'beam',
  };
  const surfaces = firstFits(points, first, options.flux);
  const free = surfaces.filter(({ model }) => !model.widths);
  const noise = method === 'robust' ? measureNoise(surfaces) : WHITE_NOISE;
  const usualSplit = surfaces.length > 0 ? usualSplitOf(surfaces, settings) : first.usualSplit;
  const factor = stretchCorrection(surfaces);
  const restretched = ({ azimuth, elevation }: Widths): Widths => ({ azimuth: factor * azimuth, elevation });
  const longTermWidths = free.length > 0 ? restretched(medianWidths(free)) : null;
  const expectedWidths = restretched(points.expectedWidths);
  const corrected = method === 'robust' ? withoutSweepOffsets(points, surfaces, noise, usualSplit) : points;
  const { mean, sd } = longTermCurvature(surfaces);
  const stretch = points.stretch.slice();
  for (let i = 0; i < stretch.length; i++) stretch[i] *= factor;
  return {
    points: { ...corrected, stretch, expectedWidths },
    procedure: {
      ...first,
      noise,
      usualWidths: method === 'robust' && free.length >= MIN_PERIODS_FOR_WIDTHS ? longTermWidths : null,
      usualSplit,
      fixedWidths: given ?? longTermWidths ?? expectedWidths,
      widthSource: given ? 'given' : longTermWidths ? 'long-term' : 'beam',
    },
    zdrCurvature: { mean: { x: mean.x / factor ** 2, y: mean.y }, sd },
  };
}
