// A sweep is one turn of the antenna. Some files give each of its moments a dataset of its own.

import { lacksSeconds } from './clock.js';
import type { Dataset } from './dataset.js';

/** No two turns start closer together than this. */
const SAME_START_MS = 3000;
const SAME_ELEVATION = 0.05;
/** These are never measured without a reflectivity. */
export const SECOND_CHANNELS = ['ZDR', 'UZDR', 'TV', 'DBZV'];

/** The datasets of one turn, in the file's order. */
export type Turn = Dataset[];

function isSecondChannel(dataset: Dataset): boolean {
  return [...dataset.moments().keys()].every((quantity) => SECOND_CHANNELS.includes(quantity));
}

function isAlike(a: Dataset, b: Dataset): boolean {
  const apart = Math.abs((a.elevation ?? Number.NaN) - (b.elevation ?? Number.NaN));
  return Math.abs(a.startMs - b.startMs) <= SAME_START_MS && apart <= SAME_ELEVATION;
}

/** Where all sweeps carry the volume's start, an elevation that is scanned twice looks like one turn. */
function isRepeat(turn: Turn, dataset: Dataset): boolean {
  if (Math.abs(turn[0].lastRayMs() - dataset.lastRayMs()) > SAME_START_MS) return true;
  const quantities = [...dataset.moments().keys()];
  if (turn.some((other) => quantities.some((quantity) => other.moments().has(quantity)))) return true;
  const isRenumbered =
    Math.abs((turn[0].scanIndex() ?? Number.NaN) - (dataset.scanIndex() ?? Number.NaN)) > 0;
  return isRenumbered && !isSecondChannel(dataset) && !turn.every(isSecondChannel);
}

/** A start is a turn's own if other elevations have other starts. */
function hasOwnStart(dataset: Dataset, datasets: Dataset[]): boolean {
  if (lacksSeconds(dataset.scope)) return false;
  const others = datasets.filter((other) => !isAlike(other, dataset));
  return others.length > 0 && others.every((other) => other.startMs !== dataset.startMs);
}

/** Whether each dataset starts clearly after the one before it, or each clearly before: then each is a turn. */
export function areSuccessive(datasets: Dataset[]): boolean {
  let steps = 0;
  for (let i = 1; i < datasets.length; i++) {
    const stepMs = datasets[i].startMs - datasets[i - 1].startMs;
    if (Math.abs(stepMs) > SAME_START_MS) steps += Math.sign(stepMs);
  }
  return Math.abs(steps) === datasets.length - 1;
}

/** Joins the datasets that have one start and one elevation. It opens no moment if there are none such. */
export function joinTurns(datasets: Dataset[]): Turn[] {
  const turns: Turn[] = [];
  for (const dataset of datasets) {
    let turn = turns.find((each) => isAlike(each[0], dataset));
    if (turn && !hasOwnStart(dataset, datasets))
      turn = turns.find((each) => isAlike(each[0], dataset) && !isRepeat(each, dataset));
    if (turn) turn.push(dataset);
    else turns.push([dataset]);
  }
  return turns;
}
