// One least-squares fit of the sun's image: Eqs. 2 and 5–7 of Huuskonen et al. (2016).

import type { Widths } from '../beam.js';
import { AX, AY, BX, BY, FIRST_LEVEL, groupsOf, imageEquations, SPLIT_X, SPLIT_Y } from './equations.js';
import { curvatureOf, type Image, type Offset, widthOf } from './image.js';
import type { NormalEquations } from './least-squares.js';
import type { Noise } from './noise.js';
import type { Sample } from './points.js';
import { addYieldingPrior, type Estimate, type EstimatePair, ownEstimates } from './prior.js';

/** What a fit takes as known. */
export interface Model {
  noise: Noise;
  /** Null if they are fitted. */
  widths: Widths | null;
  /** Fitted widths are drawn to these, which steadies the peak. */
  usualWidths: Widths | null;
  /** The fitted `split` is drawn to this. Null for one centre at sunrise and sunset. */
  usualSplit: Offset | null;
}

/** An image with the points that it was fitted to. */
export interface Surface extends Image, Sample {
  model: Model;
  equations: NormalEquations;
  groups: readonly number[];
  degreesOfFreedom: number;
  /** The residuals' standard deviation over that of the model's noise. */
  noiseScale: number;
  /** The widths and the split as the points alone give them, without the pull of what is usual. */
  ownWidths: EstimatePair | null;
  ownSplit: EstimatePair | null;
  /** By how many degrees the fit moved the image that it started from. */
  moved: number;
}

/** Why there is no surface: the points do not determine one, or it curves upwards. */
export type NoSurface = 'poorly-constrained' | 'no-peak';

/** How far a period strays from what is usual: its split in degrees, and its curvatures as a share. */
const SPLIT_SD = 0.02;
const CURVATURE_SD = 0.01;

/** Frees the levels, the centre and the split in equations about `start`. Gives the split's own coefficients. */
function solvePointing(
  equations: NormalEquations,
  start: Image,
  groups: number,
  usualSplit: Offset | null,
): { ownSplit: EstimatePair | null } | null {
  if (!equations.solveAll(FIRST_LEVEL, FIRST_LEVEL + groups) || !equations.solveAll(BX, BY + 1)) return null;
  if (!usualSplit) return { ownSplit: null };
  const ownSplit = ownEstimates(equations, SPLIT_X);
  const [perX, perY] = [-2 * curvatureOf(start.widths.azimuth), -2 * curvatureOf(start.widths.elevation)];
  const mean = { x: perX * (usualSplit.x - start.split.x), y: perY * (usualSplit.y - start.split.y) };
  addYieldingPrior(equations, SPLIT_X, { mean, sd: { x: perX * SPLIT_SD, y: perY * SPLIT_SD } }, ownSplit);
  return equations.solveAll(SPLIT_X, SPLIT_Y + 1) ? { ownSplit } : null;
}

/** Frees the curvatures. Gives their own coefficients. */
function solveWidths(equations: NormalEquations, start: Widths, usual: Widths | null): EstimatePair | null {
  const own = ownEstimates(equations, AX);
  if (own && usual) {
    const [ax, ay] = [curvatureOf(usual.azimuth), curvatureOf(usual.elevation)];
    const mean = { x: ax - curvatureOf(start.azimuth), y: ay - curvatureOf(start.elevation) };
    addYieldingPrior(equations, AX, { mean, sd: { x: -ax * CURVATURE_SD, y: -ay * CURVATURE_SD } }, own);
  }
  return equations.solveAll(AX, AY + 1) ? own : null;
}

/** Eq. 5, with its error by first-order propagation. NaN if the surface curves upwards. */
function toWidth(startWidth: number, change: Estimate, noiseScale: number): Estimate {
  const curvature = curvatureOf(startWidth) + change.value;
  const value = widthOf(curvature);
  return { value, error: (noiseScale * change.error * value) / (-2 * curvature) };
}

/** Eq. 6. */
function toPlace(start: number, slope: Estimate, curvature: number, noiseScale: number): Estimate {
  return {
    value: start - slope.value / (2 * curvature),
    error: (noiseScale * slope.error) / (-2 * curvature),
  };
}

/**
 * Five parameters, or three if the widths are known; two more for the split, and one for each further group.
 * A split or stretched points make the model nonlinear, so this is one Gauss–Newton step from `guess`.
 */
export function fitSurface(sample: Sample, guess: Image, model: Model): Surface | NoSurface {
  const { noise, usualSplit } = model;
  const groups = groupsOf(sample);
  const degreesOfFreedom = sample.members.length - groups.length - (model.widths ? 2 : 4);
  if (degreesOfFreedom < 1) return 'poorly-constrained';
  const peaks: number[] = [];
  for (const group of groups) peaks[group] = guess.peaks[group] ?? 0;
  const widths = model.widths ?? guess.widths;
  const start = { x: guess.x, y: guess.y, split: guess.split, widths, peaks };
  const equations = imageEquations(sample, groups, start, noise);
  const pointing = solvePointing(equations, start, groups.length, usualSplit);
  const own = pointing && !model.widths ? solveWidths(equations, widths, model.usualWidths) : null;
  if (!pointing || !(model.widths || own)) return 'poorly-constrained';

  const noiseScale = Math.sqrt((equations.misfit + noise.trust) / (degreesOfFreedom + noise.trust));
  const ownWidths = own && {
    x: toWidth(widths.azimuth, own.x, noiseScale),
    y: toWidth(widths.elevation, own.y, noiseScale),
  };
  const ax = curvatureOf(widths.azimuth) + (own ? equations.coefficient(AX) : 0);
  const ay = curvatureOf(widths.elevation) + (own ? equations.coefficient(AY) : 0);
  if (!(ax < 0 && ay < 0) || (ownWidths && Number.isNaN(ownWidths.x.value + ownWidths.y.value)))
    return 'no-peak';
  const dx = -equations.coefficient(BX) / (2 * ax); // Eq. 6
  const dy = -equations.coefficient(BY) / (2 * ay);
  const splitX = usualSplit ? -equations.coefficient(SPLIT_X) / (2 * ax) : 0;
  const splitY = usualSplit ? -equations.coefficient(SPLIT_Y) / (2 * ay) : 0;
  const rise = -ax * (dx * dx + splitX * splitX) - ay * (dy * dy + splitY * splitY); // Eq. 7
  for (let k = 0; k < groups.length; k++) peaks[groups[k]] += equations.coefficient(FIRST_LEVEL + k) + rise;
  return {
    x: start.x + dx,
    y: start.y + dy,
    split: { x: start.split.x + splitX, y: start.split.y + splitY },
    widths: model.widths ?? { azimuth: widthOf(ax), elevation: widthOf(ay) },
    peaks,
    points: sample.points,
    members: sample.members,
    model,
    equations,
    groups,
    degreesOfFreedom,
    noiseScale,
    ownWidths,
    ownSplit: pointing.ownSplit && {
      x: toPlace(start.split.x, pointing.ownSplit.x, ax, noiseScale),
      y: toPlace(start.split.y, pointing.ownSplit.y, ay, noiseScale),
    },
    moved: Math.max(Math.abs(dx), Math.abs(dy), Math.abs(splitX), Math.abs(splitY)),
  };
}
