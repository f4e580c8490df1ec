// Finds the sun among interferers with no prior on where it is. With its widths given, three hits
// determine a sun; the one that most hits agree with wins.

import { FALL_DB, fallDb, type Widths } from '../beam.js';
import { seededRandom } from '../random.js';
import { groupBy, thin } from '../statistics.js';
import type { Point } from './points.js';
import { fallAt, type Image } from './surface.js';

/** No radar sees the sun this far below its peak. Out there, a chance agreement would have great leverage. */
export const DEEPEST_FALL_DB = 25;

const MAX_VOTERS = 1500;
const MIN_TRIALS = 40;
const MAX_TRIALS = 3000;
/** The accepted chance of never drawing three sun hits. */
const MISS_CHANCE = 1e-6;
/** Hits this many widths apart cannot see the same sun. */
const FARTHEST_PAIR = 2.5;

export interface Consensus extends Image {
  support: number;
}

/** The best centre for points that share a level and a ray width. */
function searchGroup(group: readonly Point[], usual: Widths, toleranceDb: number): Image | null {
  const widths = { azimuth: usual.azimuth / group[0].stretch, elevation: usual.elevation };
  const points = thin(group, MAX_VOTERS);
  // Adding the known curvature turns the paraboloid into a plane.
  const lifted = points.map(({ x, y, power }) => power + fallDb(x, y, widths));
  const random = seededRandom(points.length);
  const drawNear = (anchor: Point): number => {
    for (let attempt = 0; ; attempt++) {
      const i = Math.floor(random() * points.length);
      const apart = fallDb(points[i].x - anchor.x, points[i].y - anchor.y, widths);
      if (attempt === 20 || (apart > 0 && apart < FALL_DB * FARTHEST_PAIR ** 2)) return i;
    }
  };

  let best: Image | null = null;
  let bestScore = 0;
  for (let trial = 0, trials = MAX_TRIALS; trial < trials; trial++) {
    const a = Math.floor(random() * points.length);
    const [b, c] = [drawNear(points[a]), drawNear(points[a])];
    const [x1, y1, q1] = [points[b].x - points[a].x, points[b].y - points[a].y, lifted[b] - lifted[a]];
    const [x2, y2, q2] = [points[c].x - points[a].x, points[c].y - points[a].y, lifted[c] - lifted[a]];
    const area = x1 * y2 - x2 * y1;
    const x = (((q1 * y2 - q2 * y1) / area) * widths.azimuth ** 2) / (2 * FALL_DB);
    const y = (((x1 * q2 - x2 * q1) / area) * widths.elevation ** 2) / (2 * FALL_DB);
    const anchorFall = fallDb(points[a].x - x, points[a].y - y, widths);
    if (!(anchorFall <= DEEPEST_FALL_DB)) continue;

    const peak = points[a].power + anchorFall;
    let support = 0;
    let score = 0;
    for (const point of points) {
      const fall = fallDb(point.x - x, point.y - y, widths);
      const miss = Math.abs(point.power + fall - peak) / toleranceDb;
      if (miss > 1 || fall > DEEPEST_FALL_DB) continue;
      support++;
      // Among suns with as many hits, the closer one wins.
      score += 1 - (miss * miss) / 2;
    }
    if (score <= bestScore) continue;
    bestScore = score;
    best = { x, y, widths: usual, peaks: new Map() };
    const needed = Math.log(MISS_CHANCE) / Math.log(1 - (support / points.length) ** 3);
    trials = Math.min(MAX_TRIALS, Math.max(MIN_TRIALS, needed));
  }
  return best;
}

/** Gives each group the level that most of its points near this sun agree on. */
function levelGroups(centre: Image, groups: Point[][], toleranceDb: number): Consensus {
  const peaks = new Map<number, number>();
  let support = 0;
  for (const group of groups) {
    const near = group.filter((point) => fallAt(centre, point) <= DEEPEST_FALL_DB);
    const levels = new Float64Array(near.map((point) => point.power + fallAt(centre, point))).sort();
    let most = 1;
    for (let low = 0, high = 0; high < levels.length; high++) {
      while (levels[high] - levels[low] > 2 * toleranceDb) low++;
      if (high - low < most) continue;
      most = high - low + 1;
      peaks.set(group[0].group, levels[(low + high) >> 1]);
    }
    support += most - 1;
  }
  return { ...centre, peaks, support };
}

/** The same points in the same order give the same answer. */
export function findConsensus(
  points: readonly Point[],
  widths: Widths,
  toleranceDb: number,
): Consensus | null {
  const groups = [...groupBy(points, ({ group }) => group).values()];
  let best: Consensus | null = null;
  for (const alike of groupBy(
    points,
    ({ group, stretch }) => 1000 * group + Math.round(10 * stretch),
  ).values()) {
    const centre = alike.length >= 3 && searchGroup(alike, widths, toleranceDb);
    const consensus = centre && levelGroups(centre, groups, toleranceDb);
    if (consensus && consensus.support > (best?.support ?? 0)) best = consensus;
  }
  return best;
}
