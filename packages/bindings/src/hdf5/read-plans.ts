// The files of one radar mostly repeat their layout. What one file needed is therefore read from the next in a few
// long pieces, since a system call costs as much as copying 10 to 20 kB. A wrong plan costs time, and changes no result.

import type { HeaderWalker } from '@sunhit/core-wasm/headers';

/** Needed blocks that lie up to this many apart are read in one piece. */
const GAP_BLOCKS = 14;
/** More than the radars of a continent. */
const MOST_PLANS = 512;

/** Runs of blocks in rising order, two numbers for each: its first block, and the block after its last. */
export type ReadPlan = number[];

export const NO_PLAN: ReadPlan = [];

const plans = new Map<number, ReadPlan>();
let likely = NO_PLAN;

/** For a file whose layout is not known yet: the last file's plan, if that file was not the first of its layout. */
export function likelyPlan(): ReadPlan {
  return likely;
}

/** @param layout A hash of where the root's members lie. */
export function planFor(layout: number): ReadPlan {
  return plans.get(layout) ?? NO_PLAN;
}

/** @param walker Has done with a file of this layout. */
export function learnPlan(layout: number, { kernel, cells }: HeaderWalker): void {
  const plan: ReadPlan = [];
  for (let i = 0, end = kernel.listNeeded(GAP_BLOCKS); i < end; i += 3) plan.push(cells[i], cells[i + 1]);
  likely = plans.has(layout) ? plan : NO_PLAN;
  if (plans.size >= MOST_PLANS) plans.clear();
  plans.set(layout, plan);
}
