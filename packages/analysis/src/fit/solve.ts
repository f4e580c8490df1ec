// From a sample of points to a surface that can be believed, or to the reason why there is none.

import type { Widths } from '../beam.js';
import { fitAsPublished } from './paper.js';
import type { Sample } from './points.js';
import { fitRobustly } from './robust.js';
import type { FitSettings } from './settings.js';
import type { Model, Surface } from './surface.js';
import type { Fit, FitStatus, Method } from './types.js';
import { determinesWidths, isAtOneOffset, judge } from './verdict.js';

/** How a radar's samples are fitted. */
export interface Procedure extends Omit<Model, 'widths'> {
  method: Method;
  settings: FitSettings;
  /** The widths for a sample that does not determine its own. Those that are `given` hold for every sample. */
  fixedWidths: Widths;
  widthSource: 'given' | 'long-term' | 'beam';
}

export interface Solution {
  status: FitStatus;
  /** Null unless the status is `ok`. */
  surface: Surface | null;
  widthSource: Fit['widthSource'];
}

const FITTERS = { robust: fitRobustly, paper: fitAsPublished };

function failed(status: FitStatus): Solution {
  return { status, surface: null, widthSource: null };
}

/** With free widths; null if the points are too few, or too badly placed, to determine them. */
function solveFree(sample: Sample, procedure: Procedure): Solution | null {
  const { method, settings, noise, usualWidths, usualSplit } = procedure;
  if (sample.members.length < settings.minHitsForWidths) return null;
  if (isAtOneOffset(sample, sample.points.expectedWidths)) return failed('one-offset');
  const surface = FITTERS[method](sample, { noise, widths: null, usualWidths, usualSplit }, settings);
  if (surface === 'no-peak') return failed(surface);
  if (surface === 'poorly-constrained') return null;
  const status = judge(surface, sample, settings);
  if (determinesWidths(surface, settings))
    return status === 'ok' ? { status, surface, widthSource: 'fitted' } : failed(status);
  // Many hits that curve far too little are no sun, however uncertain the width that follows.
  const isFlat = status === 'implausible-widths' && surface.members.length >= settings.minHitsForWidths;
  return isFlat ? failed(status) : null;
}

function solveFixed(sample: Sample, procedure: Procedure): Solution {
  const { method, settings, noise, usualSplit, fixedWidths: widths, widthSource } = procedure;
  if (isAtOneOffset(sample, widths)) return failed('one-offset');
  const surface = FITTERS[method](sample, { noise, widths, usualWidths: null, usualSplit }, settings);
  if (typeof surface === 'string') return failed(surface);
  const status = judge(surface, sample, settings);
  return status === 'ok' ? { status, surface, widthSource } : failed(status);
}

export function solve(sample: Sample, procedure: Procedure): Solution {
  if (sample.members.length < procedure.settings.minHits) return failed('too-few-hits');
  return (procedure.widthSource !== 'given' && solveFree(sample, procedure)) || solveFixed(sample, procedure);
}
