// A radar's noise from the residuals of its fits, by the method of moments: the product of two residuals of one
// sweep is regressed on the products of the image's slopes at the two points.

import { NormalEquations } from './least-squares.js';
import { type Noise, TYPICAL_NOISE, type Variances } from './noise.js';
import { project } from './projection.js';
import type { Surface } from './surface.js';

const TYPICAL = sumOf(TYPICAL_NOISE.own, TYPICAL_NOISE.shared);
/** The typical proportions count as much as this many of the radar's own hits. */
const TYPICAL_WEIGHT = 50;
/** Bounds that keep any one hit from getting all the weight. */
const MAX_SHARED_PART = 0.8;
const LEAST_LEVEL_PART = 0.05;
const LEAST_VARIANCE = 0.001 ** 2;
const TRUST = 10;

function sumOf(a: Variances, b: Variances): Variances {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

function solved(equations: NormalEquations): Variances | null {
  const at = (term: number): number => Math.max(0, equations.coefficient(term));
  return equations.solveAll() ? [at(0), at(1), at(2)] : null;
}

export function measureNoise(surfaces: readonly Surface[]): Noise {
  const squares = new NormalEquations(3);
  const neighbours = new NormalEquations(3);
  const row = Float64Array.of(1, 0, 0, 0);
  let count = 0;
  let observed = 0;
  let typical = 0;
  for (const surface of surfaces) {
    const { points, members } = surface;
    // Residuals are smaller than the noise by the parameters that were fitted to them.
    const inflation = members.length / surface.degreesOfFreedom;
    const { slopeX, slopeY, residual } = project(surface, surface);
    for (let k = 0; k < members.length; k++) {
      // With the hit before it, if that is of the same sweep, and then with itself.
      const first = k > 0 && points.sweep[members[k - 1]] === points.sweep[members[k]] ? k - 1 : k;
      for (let other = first; other <= k; other++) {
        row[1] = slopeX[k] * slopeX[other];
        row[2] = slopeY[k] * slopeY[other];
        row[3] = inflation * residual[k] * residual[other];
        const expected = TYPICAL[0] + TYPICAL[1] * Math.abs(row[1]) + TYPICAL[2] * Math.abs(row[2]);
        (other < k ? neighbours : squares).add(row, 1 / expected);
        if (other === k) typical += expected;
      }
      observed += row[3];
    }
    count += members.length;
  }
  const total = solved(squares);
  if (!total) return TYPICAL_NOISE;
  const common = solved(neighbours) ?? [0, 0, 0];

  const blend = (measured: number, prior: number): number =>
    (count * measured + (TYPICAL_WEIGHT * prior * observed) / typical) / (count + TYPICAL_WEIGHT);
  const least = [Math.max(LEAST_VARIANCE, (LEAST_LEVEL_PART * observed) / count), 0, 0];
  const all = TYPICAL.map((prior, k) => Math.max(least[k], blend(total[k], prior)));
  const shared = TYPICAL_NOISE.shared.map((prior, k) =>
    Math.min(MAX_SHARED_PART * all[k], blend(common[k], prior)),
  );
  return {
    own: [all[0] - shared[0], all[1] - shared[1], all[2] - shared[2]],
    shared: [shared[0], shared[1], shared[2]],
    // A period's own residuals must not count twice.
    trust: Math.min(TRUST, 2 * (surfaces.length - 1)),
  };
}
