// A radar's noise from the residuals of its fits, by the method of moments: the product of two residuals of one
// sweep is regressed on the products of the image's slopes at the two points.

import { residualOf, slopeXOf, slopeYOf } from './image.js';
import { NormalEquations } from './least-squares.js';
import { type Noise, TYPICAL_NOISE, type Variances, varianceOf } from './noise.js';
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
    const addProduct = (equations: NormalEquations, a: number, b: number): void => {
      row[1] = slopeXOf(surface, points, a) * slopeXOf(surface, points, b);
      row[2] = slopeYOf(surface, points, a) * slopeYOf(surface, points, b);
      row[3] = inflation * residualOf(surface, points, a) * residualOf(surface, points, b);
      // A product's variance grows with the square of the points' own.
      equations.add(row, varianceOf(TYPICAL, Math.sqrt(Math.abs(row[1])), Math.sqrt(Math.abs(row[2]))) ** -1);
    };
    members.forEach((i, at) => {
      if (at > 0 && points.sweep[members[at - 1]] === points.sweep[i])
        addProduct(neighbours, members[at - 1], i);
      addProduct(squares, i, i);
      observed += row[3];
      typical += varianceOf(TYPICAL, slopeXOf(surface, points, i), slopeYOf(surface, points, i));
    });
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
    trust: TRUST,
  };
}
