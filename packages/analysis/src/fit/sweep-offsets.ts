// Each kind of sweep has small offsets of its own: the azimuth reading lags with the antenna's speed, and at each
// elevation the site's refraction and gas loss differ from the standard's. Without them, a change of scan pattern
// looks like a change of pointing. They come from a two-way analysis of variance by kind and period. Only
// differences within a period count, so no period's bias reaches another's.

import { dot } from '../statistics.js';
import { type Offset, residualOf, slopeXOf, slopeYOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { type Noise, noiseAt } from './noise.js';
import type { Points } from './points.js';
import type { Surface } from './surface.js';
import { sweepKinds } from './sweep-kinds.js';

/** The commonest kinds get offsets, if each has hits enough. */
const MAX_KINDS = 60;
const MIN_KIND_HITS = 20;
/** A period whose split is further than this many degrees from the usual one saw a change, and is left out. */
const MAX_ODD_SPLIT = 0.1;

/** For each column: how a hit's power answers to an offset in it, and how large the offsets are, in degrees or dB. */
const COLUMNS = {
  x: { slopeOf: slopeXOf, sd: 0.06 },
  y: { slopeOf: slopeYOf, sd: 0.03 },
  power: { slopeOf: () => 1, sd: 0.1 },
};

interface Kinds {
  /** For each point the term of its kind, or −1. */
  termOf: Int32Array;
  /** For each term, its share of the used hits. */
  shares: number[];
}

function chooseKinds(points: Points, surfaces: readonly Surface[]): Kinds {
  const kinds = sweepKinds(points);
  const counts = new Map<number, number>();
  for (const { members } of surfaces)
    for (const i of members) counts.set(kinds[i], (counts.get(kinds[i]) ?? 0) + 1);
  const common = [...counts].filter(([, count]) => count >= MIN_KIND_HITS);
  const chosen = common.sort((a, b) => b[1] - a[1]).slice(0, MAX_KINDS);
  const terms = new Map(chosen.map(([kind], term) => [kind, term]));
  const total = chosen.reduce((sum, [, count]) => sum + count, 0);
  return {
    termOf: kinds.map((kind) => terms.get(kind) ?? -1),
    shares: chosen.map(([, count]) => count / total),
  };
}

/** Adds one period: each kind's mean offset, less the period's own. Its split counts as the usual one. */
function addPeriod(
  equations: NormalEquations,
  surface: Surface,
  { termOf }: Kinds,
  slopeOf: typeof slopeXOf,
  noise: Noise,
  oddSplit: number,
): void {
  const { points, members } = surface;
  const { terms } = equations;
  const weights = new Float64Array(terms);
  const pulls = new Float64Array(terms);
  for (const i of members) {
    if (termOf[i] < 0) continue;
    const slope = slopeOf(surface, points, i);
    const weighted = slope / noiseAt(noise, surface, points, i) ** 2;
    weights[termOf[i]] += weighted * slope;
    pulls[termOf[i]] += weighted * (residualOf(surface, points, i) + slope * points.side[i] * oddSplit);
  }
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const centre = pulls.reduce((sum, pull) => sum + pull, 0) / total;
  const row = new Float64Array(terms + 1);
  for (let term = 0; term < terms; term++) {
    if (weights[term] === 0) continue;
    for (let other = 0; other < terms; other++) row[other] = Number(other === term) - weights[other] / total;
    row[terms] = pulls[term] / weights[term] - centre;
    equations.add(row, weights[term]);
  }
}

/** The points less their sweeps' offsets. These average to 0, so a bias is that of the radar's usual mix of sweeps. */
export function withoutSweepOffsets(
  points: Points,
  surfaces: readonly Surface[],
  noise: Noise,
  usualSplit: Offset | null,
): Points {
  const kinds = chooseKinds(points, surfaces);
  const { termOf, shares } = kinds;
  if (shares.length < 2) return points;
  const corrected = (column: keyof typeof COLUMNS): Float64Array => {
    const { slopeOf, sd } = COLUMNS[column];
    const equations = new NormalEquations(shares.length);
    for (const surface of surfaces) {
      const oddSplit = column === 'power' ? 0 : surface.split[column] - (usualSplit?.[column] ?? 0);
      if (Math.abs(oddSplit) <= MAX_ODD_SPLIT) addPeriod(equations, surface, kinds, slopeOf, noise, oddSplit);
    }
    for (const term of shares.keys()) equations.addPrior(term, 0, sd);
    if (!equations.solveAll()) return points[column];
    const offsets = shares.map((_, term) => equations.coefficient(term));
    const centre = dot(shares, offsets);
    const values = points[column].slice();
    for (let i = 0; i < values.length; i++) if (termOf[i] >= 0) values[i] -= offsets[termOf[i]] - centre;
    return values;
  };
  return { ...points, x: corrected('x'), y: corrected('y'), power: corrected('power') };
}
