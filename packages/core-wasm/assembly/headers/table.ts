// Lists of entries of three integers, one list after another. A list is known by the index of its first cell.

import { CYCLE, FILE } from './faults';
import { fail } from './host';

/** The first cell of the entry that ends a list. */
export const END = -1;

/** Where the table lies in the memory. */
export let cells: usize = 0;
let length: u32 = 0;
let capacity: u32 = 0;

export function placeTable(address: usize, count: u32): void {
  cells = address;
  capacity = count;
}

export function clearTable(): void {
  length = 0;
}

export function tableLength(): u32 {
  return length;
}

export function cell(index: u32): i32 {
  return load<i32>(cells + (index << 2));
}

export function setCell(index: u32, value: i32): void {
  store<i32>(cells + (index << 2), value);
}

/** Adds an entry to the last list. Only structures that refer to each other in a cycle fill the table. */
export function add(first: i32, second: i32, third: i32): void {
  if (length + 3 > capacity) fail(CYCLE, FILE);
  const at = cells + (length << 2);
  store<i32>(at, first);
  store<i32>(at, second, 4);
  store<i32>(at, third, 8);
  length += 3;
}
