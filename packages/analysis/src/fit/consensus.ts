// Finds the sun among interferers by RANSAC (Fischler and Bolles 1981), with no prior on where it is.
// With its widths given, three hits determine a sun. The one with the best truncated quadratic score wins.

import { FALL_DB, type Widths } from '../beam.js';
import { seededRandom } from '../random.js';
import { groupBy, thin } from '../statistics.js';
import { splitByGroup } from './groups.js';
import { DEEPEST_FALL_DB, fallAt, type Image, NO_OFFSET, type Offset } from './image.js';
import type { Sample } from './points.js';

const MAX_VOTERS = 1500;
const MIN_TRIALS = 30;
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
  const random = seededRandom(count);
  const drawNear = (a: number): number => {
    for (let attempt = 0; ; attempt++) {
      const k = Math.floor(random() * count);
      const apart = (xs[k] - xs[a]) ** 2 + (ys[k] - ys[a]) ** 2;
      if (attempt === MAX_REDRAWS || (apart > 0 && apart < FALL_DB * FARTHEST_PAIR ** 2)) return k;
    }
  };

  let best: Offset | null = null;
  let bestScore = 0;
  for (let trial = 0, trials = MAX_TRIALS; trial < trials; trial++) {
    const a = Math.floor(random() * count);
    const b = drawNear(a);
    const c = drawNear(a);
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
    const all = new Float64Array(alike.length);
    let count = 0;
    for (const i of alike) {
      const fall = fallAt(consensus, points, i);
      if (fall <= DEEPEST_FALL_DB) all[count++] = points.power[i] + fall;
    }
    const levels = all.fill(Number.POSITIVE_INFINITY, count).sort();
    let most = 1;
    for (let low = 0, high = 0; high < count; high++) {
      while (levels[high] - levels[low] > 2 * toleranceDb) low++;
      if (high - low < most) continue;
      most = high - low + 1;
      consensus.peaks[points.group[alike[0]]] = levels[(low + high) >> 1];
    }
    consensus.support += most - 1;
  }
  return consensus;
}

/** The same points in the same order give the same answer. */
export function findConsensus(sample: Sample, widths: Widths, toleranceDb: number): Consensus | null {
  const { points } = sample;
  // Rays count as equally wide within a tenth.
  const kindOf = (i: number): number => 1000 * points.group[i] + Math.round(10 * points.stretch[i]);
  const kinds = [...groupBy(sample.members, kindOf).values()].sort((a, b) => b.length - a.length);
  let best: Consensus | null = null;
  for (const members of kinds) {
    const centre = members.length >= 3 && searchCentre({ points, members }, widths, toleranceDb);
    const consensus = centre && findLevels(sample, centre, widths, toleranceDb);
    if (consensus && consensus.support > (best?.support ?? 0)) best = consensus;
    if (best && best.support >= CLEAR_MAJORITY * sample.members.length) break;
  }
  return best;
}
