import { setFlagsFromString } from 'node:v8';

/** Without these, V8 copies and inlines so much code that compiling takes longer than scanning a day of volumes. */
const LEAN_COMPILING = [
  '--max-inlined-bytecode-size-cumulative=150',
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
];

/** On a large machine the heap would grow to four times what is in use before it is collected. */
const SLOW_GROWTH = '--heap-growing-percent=60';

const FLAGS_FOR = {
  // A scan keeps next to nothing, yet a long one would still grow the young generation by 30 MB.
  scan: [...LEAN_COMPILING, SLOW_GROWTH, '--semi-space-growth-factor=1'],
  // Three times the default. Much of a fit and a report runs too seldom to repay its compiling.
  analysis: [...LEAN_COMPILING, SLOW_GROWTH, '--interrupt-budget=200000'],
};

let chosen: string[] | undefined;

/**
 * The first call chooses the flags, for all threads. Later calls set them again, because a worker's start
 * resets the growth factor. Only the V8 of Node 20 is tuned: another may not know the flags.
 */
export function tuneEngine(work: keyof typeof FLAGS_FOR): void {
  chosen ??= FLAGS_FOR[work];
  if (process.versions.v8.startsWith('11.')) for (const flag of chosen) setFlagsFromString(flag);
}
