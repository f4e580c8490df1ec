// The default selection of hits: RANSAC for a first guess, then least squares with iterative sigma clipping.

import { robustSd } from '../statistics.js';
import { type Consensus, findConsensus } from './consensus.js';
import { DEEPEST_FALL_DB, type Image } from './image.js';
import { noiseOf } from './noise.js';
import { countRising, type Sample } from './points.js';
import { project } from './projection.js';
import type { FitSettings } from './settings.js';
import { fitSurface, type Model, type NoSurface, type Surface } from './surface.js';
import { judge } from './verdict.js';

const MAX_ROUNDS = 12;
/** A fit that moves the image by less than this many degrees has converged. */
const CONVERGED = 0.01;
/** A beam of unknown width is looked for at these multiples of the default. */
const UNKNOWN_BEAM_SCALES = [1, 1.4, 2];
/** Sunrise and sunset are searched apart if one of them keeps less than this share of its hits. */
const WELL_KEPT = 0.6;
/** That search wins if it keeps this many times the hits. */
const CLEAR_GAIN = 1.25;

function guessSun(sample: Sample, model: Model, settings: FitSettings): Consensus | null {
  const { expectedWidths, isBeamKnown } = sample.points;
  const { azimuth, elevation } = model.widths ?? expectedWidths;
  let best: Consensus | null = null;
  for (const scale of model.widths || isBeamKnown ? [1] : UNKNOWN_BEAM_SCALES) {
    const widths = { azimuth: scale * azimuth, elevation: scale * elevation };
    const consensus = findConsensus(sample, widths, settings.consensusDb);
    if (consensus && consensus.support > (best?.support ?? 0)) best = consensus;
  }
  return best;
}

/** The points that miss an image by no more than `limitDb`, or than `sigmas` times their own noise. */
function pointsNear(sample: Sample, image: Image, model: Model, limitDb: number, sigmas = 0): number[] {
  const { members } = sample;
  const projection = project(image, sample);
  const { residual, fall } = projection;
  const sds = noiseOf(model.noise, projection, members.length);
  const near: number[] = [];
  for (let k = 0; k < members.length; k++) {
    const miss = Math.abs(residual[k]);
    if ((miss <= limitDb || miss <= sigmas * sds[k]) && fall[k] <= DEEPEST_FALL_DB) near.push(members[k]);
  }
  return near;
}

/** The residuals' robust spread over the model's noise, allowing for the parameters that were fitted to them. */
function spreadOf(surface: Surface): number {
  const count = surface.members.length;
  const { noise } = surface.model;
  const projection = project(surface, surface);
  const misses = noiseOf(noise, projection, count);
  for (let k = 0; k < count; k++) misses[k] = projection.residual[k] / misses[k];
  return Math.sqrt(
    (count * robustSd(misses, count) ** 2 + noise.trust) / (surface.degreesOfFreedom + noise.trust),
  );
}

/** Fits the hits near a guess and selects again, until neither the selection nor the image changes. */
function refine(sample: Sample, guess: Image, model: Model, settings: FitSettings): Surface | NoSurface {
  const { points } = sample;
  let members = pointsNear(sample, guess, model, settings.consensusDb);
  let surface = fitSurface({ points, members }, guess, model);
  for (let round = 0; round < MAX_ROUNDS && typeof surface !== 'string'; round++) {
    const before = members;
    members = pointsNear(
      sample,
      surface,
      model,
      settings.outlierDb,
      settings.outlierSigmas * spreadOf(surface),
    );
    const isSame = members.length === before.length && members.every((i, at) => i === before[at]);
    if (isSame && surface.moved < CONVERGED) break;
    surface = fitSurface({ points, members }, surface, model);
  }
  return surface;
}

function searchAndRefine(sample: Sample, model: Model, settings: FitSettings): Surface | NoSurface {
  const guess = guessSun(sample, model, settings);
  return guess ? refine(sample, guess, model, settings) : 'poorly-constrained';
}

/** A wrong clock can put the sun so far apart at sunrise and at sunset that one passes for interference. */
function guessFromSides(sides: Sample[], model: Model, settings: FitSettings): Image | null {
  const found: Surface[] = [];
  for (const side of sides) {
    const surface = searchAndRefine(side, { ...model, usualSplit: null }, settings);
    if (typeof surface === 'string' || judge(surface, side, settings) !== 'ok') return null;
    found.push(surface);
  }
  const [rise, set] = found;
  return {
    x: (rise.x + set.x) / 2,
    y: (rise.y + set.y) / 2,
    split: { x: (rise.x - set.x) / 2, y: (rise.y - set.y) / 2 },
    widths: rise.widths,
    peaks: Object.assign([], set.peaks, rise.peaks),
  };
}

export function fitRobustly(sample: Sample, model: Model, settings: FitSettings): Surface | NoSurface {
  const { points } = sample;
  const joint = searchAndRefine(sample, model, settings);
  if (!model.usualSplit) return joint;
  const kept = typeof joint === 'string' ? [] : joint.members;
  const rising = countRising(sample);
  const keptRising = countRising({ points, members: kept });
  const setting = sample.members.length - rising;
  const isWellKept = keptRising >= WELL_KEPT * rising && kept.length - keptRising >= WELL_KEPT * setting;
  if (isWellKept || Math.min(rising, setting) < settings.minHits) return joint;
  const sides = [1, -1].map((side) => ({
    points,
    members: sample.members.filter((i) => points.side[i] === side),
  }));
  const guess = guessFromSides(sides, model, settings);
  const apart = guess ? refine(sample, guess, model, settings) : joint;
  return typeof apart !== 'string' && apart.members.length >= CLEAR_GAIN * kept.length ? apart : joint;
}
