// Decides between five parameters and three for one period's points.

import type { Widths } from '../beam.js';
import { mean } from '../statistics.js';
import { type Consensus, findConsensus } from './consensus.js';
import { fitAsPublished } from './paper.js';
import type { Point } from './points.js';
import { refine } from './robust.js';
import type { FitSettings } from './settings.js';
import type { NoSurface, Surface } from './surface.js';
import type { Fit, FitStatus, Method } from './types.js';
import { determinesWidths, type Expectation, isAtOneOffset, judge } from './verdict.js';

export interface FixedWidths {
  widths: Widths;
  source: NonNullable<Fit['widthSource']>;
}

export interface Solution {
  status: FitStatus;
  /** Null unless the status is `ok`. */
  surface: Surface | null;
  widthSource: Fit['widthSource'];
}

export function expectationOf(points: readonly Point[]): Expectation {
  return {
    widths: {
      azimuth: mean(points.map(({ beam, stretch }) => beam.widths.azimuth * stretch)),
      elevation: mean(points.map(({ beam }) => beam.widths.elevation)),
    },
    isKnown: points.some(({ hit }) => !hit.defaults.includes('beamWidth')),
  };
}

/** A beam of unknown width is looked for at several. */
function guessSun(
  points: readonly Point[],
  { widths, isKnown }: Expectation,
  settings: FitSettings,
): Consensus | null {
  let best: Consensus | null = null;
  for (const scale of isKnown ? [1] : [1, 1.4, 2]) {
    const scaled = { azimuth: scale * widths.azimuth, elevation: scale * widths.elevation };
    const consensus = findConsensus(points, scaled, settings.consensusDb);
    if (consensus && consensus.support > (best?.support ?? 0)) best = consensus;
  }
  return best;
}

function fitBy(
  method: Method,
  points: readonly Point[],
  fixed: Widths | null,
  expected: Expectation,
  settings: FitSettings,
): Surface | NoSurface {
  if (method === 'paper') return fitAsPublished(points, fixed, settings);
  const guess = guessSun(points, fixed ? { widths: fixed, isKnown: true } : expected, settings);
  return guess ? refine(points, guess, fixed, settings) : 'poorly-constrained';
}

function failed(status: FitStatus): Solution {
  return { status, surface: null, widthSource: null };
}

function conclude(
  surface: Surface,
  points: readonly Point[],
  widthSource: Fit['widthSource'],
  settings: FitSettings,
): Solution {
  const status = judge(surface, points, expectationOf(points), settings);
  return status === 'ok' ? { status, surface, widthSource } : failed(status);
}

/** Five parameters; null if the points are too few, or too badly placed, to determine the widths. */
export function solveFree(points: readonly Point[], method: Method, settings: FitSettings): Solution | null {
  if (points.length < Math.max(settings.minHits, settings.minHitsForWidths)) return null;
  const expected = expectationOf(points);
  if (isAtOneOffset(points, expected.widths)) return failed('one-offset');
  const surface = fitBy(method, points, null, expected, settings);
  if (surface === 'no-peak') return failed(surface);
  if (surface === 'poorly-constrained') return null;
  const solution = conclude(surface, points, 'fitted', settings);
  if (determinesWidths(surface, settings)) return solution;
  // Many hits that curve far too little are no sun, however uncertain the width that follows.
  const isFlat =
    solution.status === 'implausible-widths' && surface.points.length >= settings.minHitsForWidths;
  return isFlat ? solution : null;
}

/** Three parameters. The widths are asked for only if there are hits enough to use them. */
export function solveFixed(
  points: readonly Point[],
  fix: () => FixedWidths,
  method: Method,
  settings: FitSettings,
): Solution {
  if (points.length < settings.minHits) return failed('too-few-hits');
  const { widths, source } = fix();
  if (isAtOneOffset(points, widths)) return failed('one-offset');
  const surface = fitBy(method, points, widths, expectationOf(points), settings);
  return typeof surface === 'string' ? failed(surface) : conclude(surface, points, source, settings);
}
