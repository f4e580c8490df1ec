import { END } from './keys.js';
import { cycle } from './types.js';

const FIRST_SIZE = 8192;
/** A thousand times what a volume needs. Only structures that refer to each other in a cycle fill it. */
const MOST_SIZE = 2 ** 23;

/**
 * Lists of integers, one after another in one array that serves file after file. A list is known by where it
 * starts. An array for each object's messages and members was most of a scan's garbage.
 */
export class ListTable {
  /** Replaced when it grows. */
  cells = new Int32Array(FIRST_SIZE);
  length = 0;

  clear(): void {
    this.length = 0;
    if (this.cells.length > FIRST_SIZE * 8) this.cells = new Int32Array(FIRST_SIZE);
  }

  /** Adds an entry of three cells to the last list. */
  add(first: number, second: number, third: number): void {
    const at = this.length;
    if (at + 3 > this.cells.length) this.grow();
    const { cells } = this;
    cells[at] = first;
    cells[at + 1] = second;
    cells[at + 2] = third;
    this.length = at + 3;
  }

  /** Ends the last list, which began at `start`, and returns that. */
  finish(start: number): number {
    this.add(END, 0, 0);
    return start;
  }

  private grow(): void {
    if (this.length >= MOST_SIZE) throw cycle();
    const cells = new Int32Array(2 * this.cells.length);
    cells.set(this.cells);
    this.cells = cells;
  }
}
