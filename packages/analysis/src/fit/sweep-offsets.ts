// Each kind of sweep has small offsets of its own: the azimuth reading lags with the antenna's speed, and at each
// elevation the site's refraction and gas loss differ from the standard's. Without them, a change of scan pattern
// looks like a change of pointing. They come from a two-way analysis of variance by kind and period. Only
// differences within a period count, so no period's bias reaches another's.

import { dot } from '../statistics.js';
import { DAY_MS } from '../units.js';
import type { Offset } from './image.js';
import { NormalEquations } from './least-squares.js';
import { type Noise, noiseOf } from './noise.js';
import { firstFrom, type Span, spansOf } from './periods.js';
import type { Points } from './points.js';
import { project } from './projection.js';
import type { Surface } from './surface.js';
import { sweepKinds } from './sweep-kinds.js';
import { reusableArray } from './workspace.js';

/** The commonest kinds get offsets, if each has hits enough. */
const MAX_KINDS = 60;
const MIN_KIND_HITS = 20;
/** A period whose split is further than this many degrees from the usual one saw a change, and is left out. */
const MAX_ODD_SPLIT = 0.1;
/** The usual mix of scan patterns is that of this long before and after a day. */
const MIX_REACH_MS = 20 * DAY_MS;

/** How large the offsets are, in degrees or dB. */
const OFFSET_SD = { x: 0.06, y: 0.03, power: 0.1 };
type Column = keyof typeof OFFSET_SD;

const [weightsOf, pullsOf, rowOf] = [reusableArray(), reusableArray(), reusableArray()];

interface Kinds {
  /** For each point the term of its kind, or −1. */
  termOf: Int32Array;
  /** For each term, its share of the used hits. */
  shares: number[];
}

function chooseKinds(points: Points, surfaces: readonly Surface[]): Kinds {
  const kinds = sweepKinds(points);
  const counts = new Int32Array(kinds.reduce((most, kind) => Math.max(most, kind + 1), 0));
  for (const { members } of surfaces) for (let k = 0; k < members.length; k++) counts[kinds[members[k]]]++;
  const common = [...counts.entries()].filter(([, count]) => count >= MIN_KIND_HITS);
  const chosen = common.sort((a, b) => b[1] - a[1]).slice(0, MAX_KINDS);
  const terms = counts.map((_, kind) => chosen.findIndex(([other]) => other === kind));
  const total = chosen.reduce((sum, [, count]) => sum + count, 0);
  return {
    termOf: kinds.map((kind) => terms[kind]),
    shares: chosen.map(([, count]) => count / total),
  };
}

/** Adds one period: each kind's mean offset, less the period's own. Its split counts as the usual one. */
function addPeriod(
  equations: NormalEquations,
  surface: Surface,
  { termOf }: Kinds,
  column: Column,
  noise: Noise,
  oddSplit: number,
): void {
  const { points, members } = surface;
  const { terms } = equations;
  const projection = project(surface, surface);
  const sds = noiseOf(noise, projection, members.length);
  const slopes = column === 'power' ? null : column === 'x' ? projection.slopeX : projection.slopeY;
  const weights = weightsOf(terms).fill(0, 0, terms);
  const pulls = pullsOf(terms).fill(0, 0, terms);
  let total = 0;
  let totalPull = 0;
  for (let k = 0; k < members.length; k++) {
    const term = termOf[members[k]];
    if (term < 0) continue;
    const slope = slopes ? slopes[k] : 1;
    const weight = (slope * slope) / (sds[k] * sds[k]);
    const pull =
      (slope * projection.residual[k]) / (sds[k] * sds[k]) + weight * points.side[members[k]] * oddSplit;
    weights[term] += weight;
    pulls[term] += pull;
    total += weight;
    totalPull += pull;
  }
  const row = rowOf(terms + 1);
  for (let term = 0; term < terms; term++) {
    if (weights[term] === 0) continue;
    for (let other = 0; other < terms; other++)
      row[other] = (other === term ? 1 : 0) - weights[other] / total;
    row[terms] = pulls[term] / weights[term] - totalPull / total;
    equations.add(row, weights[term]);
  }
}

/** For each day's points, the mean offset of the weeks around it. Scan patterns change with the season. */
function runningCentres(
  { hits }: Points,
  termOf: Int32Array,
  offsets: number[],
): (Span & { centre: number })[] {
  const sums = new Float64Array(hits.length + 1);
  const counts = new Int32Array(hits.length + 1);
  for (let i = 0; i < hits.length; i++) {
    sums[i + 1] = sums[i] + (termOf[i] < 0 ? 0 : offsets[termOf[i]]);
    counts[i + 1] = counts[i] + (termOf[i] < 0 ? 0 : 1);
  }
  return spansOf(hits, 'day').map((day) => {
    const [from, to] = [
      firstFrom(hits, day.startMs - MIX_REACH_MS),
      firstFrom(hits, day.endMs + MIX_REACH_MS),
    ];
    return { ...day, centre: (sums[to] - sums[from]) / (counts[to] - counts[from]) };
  });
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
  const corrected = (column: Column): Float64Array => {
    const equations = new NormalEquations(shares.length);
    for (const surface of surfaces) {
      const oddSplit = column === 'power' ? 0 : surface.split[column] - (usualSplit?.[column] ?? 0);
      if (Math.abs(oddSplit) <= MAX_ODD_SPLIT) addPeriod(equations, surface, kinds, column, noise, oddSplit);
    }
    for (const term of shares.keys()) equations.addPrior(term, 0, OFFSET_SD[column]);
    if (!equations.solveAll()) return points[column];
    const offsets = shares.map((_, term) => equations.coefficient(term));
    const values = points[column].slice();
    const usual = dot(shares, offsets);
    for (const { from, to, centre } of column === 'x'
      ? runningCentres(points, termOf, offsets)
      : [{ from: 0, to: values.length, centre: usual }])
      for (let i = from; i < to; i++) if (termOf[i] >= 0) values[i] -= offsets[termOf[i]] - centre;
    return values;
  };
  return { ...points, x: corrected('x'), y: corrected('y'), power: corrected('power') };
}
