// Weighted least squares by the sweep operator (Goodnight 1979), which solves, inverts and eliminates in one.

import { reusableArray } from './workspace.js';

const pivotColumn = reusableArray();

/** A term whose part that the others do not explain is smaller than this cannot be told from them. */
const LEAST_PIVOT = 1e-9;

/** Small arrays of numbers are much cheaper to make than typed ones, and copying is the cheapest way. −0 marks it as one of fractions. */
const ZEROS = [-0];

function zeros(length: number): number[] {
  while (ZEROS.length < length) ZEROS.push(0);
  return ZEROS.slice(0, length);
}

/** The normal equations of some terms and a value. A row holds the terms and then the value. */
export class NormalEquations {
  readonly terms: number;
  private readonly size: number;
  /** Symmetric, so only the lower triangle is kept, row after row. A copy of the first diagonal follows it. */
  private readonly cells: number[];
  private isBegun = false;

  constructor(terms: number) {
    this.terms = terms;
    this.size = terms + 1;
    this.cells = zeros(placeOf(this.size, this.size));
  }

  add(row: Float64Array, weight: number): void {
    const { cells, size } = this;
    for (let i = 0, start = 0; i < size; start += ++i) {
      const weighted = weight * row[i];
      if (weighted !== 0) for (let j = 0; j <= i; j++) cells[start + j] += weighted * row[j];
    }
  }

  /** Adds `count` rows of one weight, given as one column after another. */
  addColumns(columns: Float64Array, count: number, weight: number): void {
    const { cells, size } = this;
    for (let i = 0, place = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let a = i * count, b = j * count, end = a + count; a < end; a++, b++)
          sum += columns[a] * columns[b];
        cells[place++] += weight * sum;
      }
    }
  }

  /** Adds the knowledge that a term's coefficient is `mean`, give or take `sd`. */
  addPrior(term: number, mean: number, sd: number): void {
    const weight = 1 / (sd * sd);
    this.cells[placeOf(term, term)] += weight;
    this.cells[placeOf(this.terms, term)] += weight * mean;
    this.cells[placeOf(this.terms, this.terms)] += weight * mean * mean;
  }

  /** Adds what other equations, whose own terms are solved, say of the terms `shared`. These become terms 0, 1, …. */
  addShared(other: NormalEquations, shared: readonly number[]): void {
    const { cells, terms } = this;
    for (let i = 0, place = 0; i <= terms; i++) {
      const row = i < terms ? shared[i] : other.terms;
      for (let j = 0; j <= i; j++)
        cells[place++] += other.cells[placeOf(row, j < terms ? shared[j] : other.terms)];
    }
  }

  /** Frees one more term; those never freed stay at 0. False if the rows do not determine it. */
  solve(term: number): boolean {
    const { cells, size } = this;
    const firstDiagonal = placeOf(size, 0);
    if (!this.isBegun) for (let i = 0; i < size; i++) cells[firstDiagonal + i] = cells[placeOf(i, i)];
    this.isBegun = true;
    const pivot = cells[placeOf(term, term)];
    if (!(pivot > LEAST_PIVOT * (1 + cells[firstDiagonal + term]))) return false;
    const column = pivotColumn(size);
    for (let i = 0; i < size; i++) column[i] = cells[placeOf(i, term)];
    for (let i = 0, place = 0; i < size; i++) {
      const factor = column[i] / pivot;
      for (let j = 0; j <= i; j++) cells[place++] -= factor * column[j];
    }
    for (let i = 0; i < size; i++) cells[placeOf(i, term)] = column[i] / pivot;
    cells[placeOf(term, term)] = -1 / pivot;
    return true;
  }

  /** Frees the terms from `from` to just before `to`. */
  solveAll(from = 0, to = this.terms): boolean {
    for (let term = from; term < to; term++) if (!this.solve(term)) return false;
    return true;
  }

  /** Of a term that is solved. */
  coefficient(term: number): number {
    return this.cells[placeOf(this.terms, term)];
  }

  /** Of two solved terms' coefficients, if the weights are the rows' inverse variances. */
  covariance(a: number, b = a): number {
    return -this.cells[placeOf(a, b)];
  }

  /** Of a weighted sum of the first coefficients. */
  varianceOf(weights: readonly number[]): number {
    let sum = 0;
    for (const a of weights.keys())
      for (const b of weights.keys()) sum += weights[a] * weights[b] * this.covariance(a, b);
    return sum;
  }

  /** The weighted sum of the squared residuals. */
  get misfit(): number {
    return Math.max(0, this.cells[placeOf(this.terms, this.terms)]);
  }
}

function placeOf(i: number, j: number): number {
  return i > j ? ((i * (i + 1)) >> 1) + j : ((j * (j + 1)) >> 1) + i;
}
