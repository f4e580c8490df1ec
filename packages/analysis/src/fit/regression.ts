import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/** A term whose part that the others do not explain is smaller than this cannot be told from them. */
const LEAST_PIVOT = 1e-9;

export interface Observation {
  terms: number[];
  value: number;
  /** Observations of one group share a level. */
  group: number;
}

export interface GroupMeans {
  count: number;
  terms: number[];
  value: number;
}

export interface Regression {
  slopes: number[];
  /** The slopes' covariance for residuals of unit variance. */
  covariance: number[][];
  groups: Map<number, GroupMeans>;
  residuals: number[];
  degreesOfFreedom: number;
}

export function dot(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** aᵀ M b */
export function quadraticForm(a: number[], matrix: number[][], b: number[] = a): number {
  return dot(
    a,
    matrix.map((row) => dot(row, b)),
  );
}

export function levelOf(slopes: number[], means: GroupMeans): number {
  return means.value - dot(slopes, means.terms);
}

function groupMeans(observations: readonly Observation[]): Map<number, GroupMeans> {
  const groups = new Map<number, GroupMeans>();
  for (const { terms, value, group } of observations) {
    let means = groups.get(group);
    if (!means) {
      means = { count: 0, terms: terms.map(() => 0), value: 0 };
      groups.set(group, means);
    }
    const share = 1 / ++means.count;
    means.value += share * (value - means.value);
    for (let i = 0; i < terms.length; i++) means.terms[i] += share * (terms[i] - means.terms[i]);
  }
  return groups;
}

/**
 * Least squares with common slopes and a level for each group, or null if the data do not determine them.
 * Taking out the groups' means leaves a system of the slopes alone, however many groups there are.
 */
export function regress(observations: readonly Observation[]): Regression | null {
  const size = observations[0]?.terms.length ?? 0;
  const groups = groupMeans(observations);
  const degreesOfFreedom = observations.length - size - groups.size;
  if (degreesOfFreedom < 1) return null;

  const normal = new Float64Array(size * size);
  const right = new Array<number>(size).fill(0);
  for (const { terms, value, group } of observations) {
    const means = groups.get(group) as GroupMeans;
    for (let i = 0; i < size; i++) {
      const term = terms[i] - means.terms[i];
      right[i] += term * (value - means.value);
      for (let j = 0; j <= i; j++) normal[i * size + j] += term * (terms[j] - means.terms[j]);
    }
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) normal[j * size + i] = normal[i * size + j];
  if (!normal.every(Number.isFinite)) return null;

  const cholesky = new CholeskyDecomposition(Matrix.from1DArray(size, size, normal));
  const isDetermined = (pivot: number, i: number): boolean =>
    pivot ** 2 > LEAST_PIVOT * (1 + normal[i * size + i]);
  if (!cholesky.lowerTriangularMatrix.diag().every(isDetermined)) return null;
  const covariance = cholesky.solve(Matrix.eye(size)).to2DArray();
  const slopes = covariance.map((row) => dot(row, right));
  const residuals = observations.map(
    ({ terms, value, group }) =>
      value - dot(slopes, terms) - levelOf(slopes, groups.get(group) as GroupMeans),
  );
  return { slopes, covariance, groups, residuals, degreesOfFreedom };
}

export function residualVariance(regression: Regression): number {
  return dot(regression.residuals, regression.residuals) / regression.degreesOfFreedom;
}
