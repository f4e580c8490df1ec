import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // The readers and fits are many small functions, which the compiler inlines into each other so deeply
  // that compiling takes longer than scanning a day of volumes.
  '--max-inlined-bytecode-size-cumulative=150',
  // On a large machine the heap would grow to four times what is in use before it is collected.
  '--heap-growing-percent=60',
];

const SCAN_FLAGS = [
  ...FLAGS,
  // A scan keeps next to nothing, yet a long one would still grow the young generation by 30 MB.
  '--semi-space-growth-factor=1',
  // So little survives in it that waking other threads takes longer than collecting it.
  '--no-parallel-scavenge',
  // Both copy code, which makes compiling dearer than it makes the short loops of a scan faster.
  '--no-turbo-loop-peeling',
  '--no-turbo-inline-array-builtins',
];

const FLAGS_FOR = { scan: SCAN_FLAGS, analysis: FLAGS };

let chosen: string[] | undefined;

/**
 * The first call chooses the flags, for all threads. Later calls set them again, because a worker's start
 * resets the growth factor. Only the V8 of Node 20 is tuned: another may not know the flags.
 */
export function tuneEngine(work: keyof typeof FLAGS_FOR): void {
  chosen ??= FLAGS_FOR[work];
  if (process.versions.v8.startsWith('11.')) for (const flag of chosen) setFlagsFromString(flag);
}
