// What changes slowly in a radar, and so is better known from many periods than from one: its noise, its widths,
// sunrise against sunset, and what the standard atmosphere gets wrong at its site. No bias is among these.

import type { Widths } from '../beam.js';
import { mean, median, thin } from '../statistics.js';
import { AX, AY, FIRST_LEVEL, imageEquations } from './equations.js';
import { curvatureOf, NO_OFFSET, type Offset, widthOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { measureNoise } from './measure-noise.js';
import { type Noise, TYPICAL_NOISE, WHITE_NOISE } from './noise.js';
import { choosePeriod, spansOf } from './periods.js';
import type { Points } from './points.js';
import { measuredSplitOf } from './precision.js';
import type { Prior } from './prior.js';
import { sampler } from './scaling.js';
import type { FitSettings } from './settings.js';
import { type Procedure, solve } from './solve.js';
import { type Surface, solvePointing } from './surface.js';
import { type FitOptions, PERIODS, type Period } from './types.js';
import { longTermCurvature } from './zdr.js';

export interface LongTerm {
  /** Corrected for the site's atmosphere. */
  points: Points;
  procedure: Procedure;
  zdrCurvature: Prior;
}

/** How a site differs from the standard atmosphere, for each km by which a ray's path exceeds the mean. */
interface Atmosphere {
  meanPathKm: number;
  gainDbPerKm: number;
  liftPerKm: number;
}

/** More periods, spread over all, would add little. */
const MAX_PERIODS = 100;
/** How much sites differ in these. Where the hits say little, the standard atmosphere stays. */
const GAIN_SD_DB_PER_KM = 0.002;
const LIFT_SD_PER_KM = 0.0002;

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

/** The widths and the atmosphere that all periods share, while each keeps its own centre and levels. */
function pool(surfaces: readonly Surface[], noise: Noise): { widths: Widths; atmosphere: Atmosphere } | null {
  const widths = medianWidths(surfaces);
  const meanPathKm = mean(surfaces.flatMap(({ points, members }) => members.map((i) => points.pathKm[i])));
  const pooled = new NormalEquations(4);
  for (const surface of surfaces) {
    const { x, y, split, peaks, groups, model } = surface;
    const image = { x, y, split, widths, peaks };
    const own = imageEquations(surface, groups, image, noise, meanPathKm);
    const pathAt = FIRST_LEVEL + groups.length;
    if (solvePointing(own, image, groups.length, model.usualSplit))
      pooled.addShared(own, [AX, AY, pathAt, pathAt + 1]);
  }
  const [ax, ay] = [curvatureOf(widths.azimuth), curvatureOf(widths.elevation)];
  pooled.addPrior(2, 0, GAIN_SD_DB_PER_KM);
  pooled.addPrior(3, 0, -2 * ay * LIFT_SD_PER_KM);
  if (!pooled.solveAll()) return null;
  return {
    widths: { azimuth: widthOf(ax + pooled.coefficient(0)), elevation: widthOf(ay + pooled.coefficient(1)) },
    atmosphere: {
      meanPathKm,
      gainDbPerKm: pooled.coefficient(2),
      liftPerKm: pooled.coefficient(3) / (-2 * ay),
    },
  };
}

function corrected(points: Points, { meanPathKm, gainDbPerKm, liftPerKm }: Atmosphere): Points {
  return {
    ...points,
    y: points.y.map((y, i) => y - liftPerKm * (points.pathKm[i] - meanPathKm)),
    power: points.power.map((power, i) => power - gainDbPerKm * (points.pathKm[i] - meanPathKm)),
  };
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
  const pooled = method === 'robust' && free.length > 0 ? pool(free, noise) : null;
  const longTermWidths = free.length > 0 ? (pooled?.widths ?? medianWidths(free)) : null;
  return {
    points: pooled ? corrected(points, pooled.atmosphere) : points,
    procedure: {
      ...first,
      noise,
      usualWidths: pooled?.widths ?? null,
      usualSplit: surfaces.length > 0 ? usualSplitOf(surfaces, settings) : first.usualSplit,
      fixedWidths: given ?? longTermWidths ?? points.expectedWidths,
      widthSource: given ? 'given' : longTermWidths ? 'long-term' : 'beam',
    },
    zdrCurvature: longTermCurvature(surfaces),
  };
}
