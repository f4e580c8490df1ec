// Finds the sun among interferers by RANSAC (Fischler and Bolles 1981), with no prior on where it is.
// With its widths given, three hits determine a sun. The one with the best truncated quadratic score wins.

import { FALL_DB, type Widths } from '../beam.js';
import { seededRandom } from '../random.js';
import { thin } from '../statistics.js';
import { splitByGroup } from './groups.js';
import { DEEPEST_FALL_DB, type Image, NO_OFFSET, type Offset } from './image.js';
import type { Sample } from './points.js';
import { project } from './projection.js';
import { reusableArray } from './workspace.js';

const MAX_VOTERS = 1500;
const MIN_TRIALS = 20;
const MAX_TRIALS = 3000;
/** The accepted chance of never drawing three sun hits. */
const MISS_CHANCE = 1e-6;
/** Hits this many widths apart cannot see the same sun. A partner is drawn again so many times at most. */
const FARTHEST_PAIR = 2.5;
const MAX_REDRAWS = 20;
/** A sun that this share of all hits agree with has no rival. */
const CLEAR_MAJORITY = 0.7;

export interface Consensus extends Image {
  support: number;
}

// The voters' offsets, scaled so that the fall in dB is the squared distance, and their powers.
const xs = new Float64Array(MAX_VOTERS);
const ys = new Float64Array(MAX_VOTERS);
const powers = new Float64Array(MAX_VOTERS);

const levelsOf = reusableArray();

/** Random numbers, drawn once: every search uses the same. */
let draws = new Float64Array(0);
/** A prime, so that the triples do not repeat when the draws do. */
const DRAW_COUNT = 16_381;
let drawn = 0;

function draw(count: number): number {
  drawn = drawn + 1 === DRAW_COUNT ? 0 : drawn + 1;
  return (draws[drawn] * count) | 0;
}

/** Another voter that could see the same sun as voter `a`. */
function drawNear(a: number, count: number): number {
  for (let attempt = 0; ; attempt++) {
    const k = draw(count);
    const apart = (xs[k] - xs[a]) * (xs[k] - xs[a]) + (ys[k] - ys[a]) * (ys[k] - ys[a]);
    if (attempt === MAX_REDRAWS || (apart > 0 && apart < FALL_DB * FARTHEST_PAIR * FARTHEST_PAIR)) return k;
  }
}

/** The best centre for points that share a level and a ray width. */
function searchCentre({ points, members }: Sample, widths: Widths, toleranceDb: number): Offset | null {
  const scaleX = (Math.sqrt(FALL_DB) * points.stretch[members[0]]) / widths.azimuth;
  const scaleY = Math.sqrt(FALL_DB) / widths.elevation;
  const voters = thin(members, MAX_VOTERS);
  const count = voters.length;
  for (let k = 0; k < count; k++) {
    xs[k] = scaleX * points.x[voters[k]];
    ys[k] = scaleY * points.y[voters[k]];
    powers[k] = points.power[voters[k]];
  }
  if (draws.length === 0) draws = Float64Array.from({ length: DRAW_COUNT }, seededRandom(1));
  drawn = 0;

  let best: Offset | null = null;
  let bestScore = 0;
  for (let trial = 0, trials = MAX_TRIALS; trial < trials; trial++) {
    const a = draw(count);
    const b = drawNear(a, count);
    const c = drawNear(a, count);
    // Measured from hit a, adding the squared distance to the power turns the paraboloid into a plane.
    const x1 = xs[b] - xs[a];
    const y1 = ys[b] - ys[a];
    const x2 = xs[c] - xs[a];
    const y2 = ys[c] - ys[a];
    const q1 = powers[b] - powers[a] + x1 * x1 + y1 * y1;
    const q2 = powers[c] - powers[a] + x2 * x2 + y2 * y2;
    const area = 2 * (x1 * y2 - x2 * y1);
    const dx = (q1 * y2 - q2 * y1) / area;
    const dy = (x1 * q2 - x2 * q1) / area;
    if (!(dx * dx + dy * dy <= DEEPEST_FALL_DB)) continue;

    const x = xs[a] + dx;
    const y = ys[a] + dy;
    const peak = powers[a] + dx * dx + dy * dy;
    let support = 0;
    let misses = 0;
    for (let k = 0; k < count; k++) {
      const fall = (xs[k] - x) * (xs[k] - x) + (ys[k] - y) * (ys[k] - y);
      const miss = powers[k] + fall - peak;
      if (Math.abs(miss) > toleranceDb || fall > DEEPEST_FALL_DB) continue;
      support++;
      misses += miss * miss;
    }
    const score = support - misses / (2 * toleranceDb ** 2);
    if (score <= bestScore) continue;
    bestScore = score;
    best = { x: x / scaleX, y: y / scaleY };
    const needed = Math.log(MISS_CHANCE) / Math.log(1 - (support / count) ** 3);
    trials = Math.min(MAX_TRIALS, Math.max(MIN_TRIALS, needed));
  }
  return best;
}

/** Gives each group the level that most of its points near this centre agree on. */
function findLevels(
  { points, members }: Sample,
  centre: Offset,
  widths: Widths,
  toleranceDb: number,
): Consensus {
  const consensus: Consensus = { x: centre.x, y: centre.y, split: NO_OFFSET, widths, peaks: [], support: 0 };
  for (const alike of splitByGroup(points.group, members)) {
    const { fall } = project(consensus, { points, members: alike });
    const levels = levelsOf(alike.length);
    let count = 0;
    for (let k = 0; k < alike.length; k++)
      if (fall[k] <= DEEPEST_FALL_DB) levels[count++] = points.power[alike[k]] + fall[k];
    levels.subarray(0, count).sort();
    let level = Number.NaN;
    let most = 1;
    for (let low = 0, high = 0; high < count; high++) {
      while (levels[high] - levels[low] > 2 * toleranceDb) low++;
      if (high - low < most) continue;
      most = high - low + 1;
      level = levels[(low + high) >> 1];
    }
    if (most > 1) consensus.peaks[points.group[alike[0]]] = level;
    consensus.support += most - 1;
  }
  return consensus;
}

/** The points that share a group and, within a tenth, a ray width; the most first. */
function splitByRay({ points: { group, stretch }, members }: Sample): number[][] {
  const keys: number[] = [];
  const parts: number[][] = [];
  for (let k = 0; k < members.length; k++) {
    const key = 1000 * group[members[k]] + Math.round(10 * stretch[members[k]]);
    let part = 0;
    while (part < keys.length && keys[part] !== key) part++;
    if (part < keys.length) parts[part].push(members[k]);
    else {
      keys.push(key);
      parts.push([members[k]]);
    }
  }
  return parts.sort((a, b) => b.length - a.length);
}

/** The same points in the same order give the same answer. */
export function findConsensus(sample: Sample, widths: Widths, toleranceDb: number): Consensus | null {
  const { points } = sample;
  let best: Consensus | null = null;
  for (const members of splitByRay(sample)) {
    const centre = members.length >= 3 && searchCentre({ points, members }, widths, toleranceDb);
    const consensus = centre && findLevels(sample, centre, widths, toleranceDb);
    if (consensus && consensus.support > (best?.support ?? 0)) best = consensus;
    if (best && best.support >= CLEAR_MAJORITY * sample.members.length) break;
  }
  return best;
}
