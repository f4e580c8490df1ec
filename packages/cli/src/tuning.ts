import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // The readers and fits are many small functions, which the compiler inlines into each other so deeply
  // that compiling takes longer than scanning a day of volumes. This saves a quarter of such a run.
  '--max-inlined-bytecode-size-cumulative=150',
  // On a large machine the heap would grow to four times what is in use before it is collected.
  '--heap-growing-percent=60',
];

let isTuned = false;

/** Only for the V8 of Node 20, on which the flags were measured: another may not know them. */
export function tuneEngine(): void {
  if (!isTuned && process.versions.v8.startsWith('11.')) for (const flag of FLAGS) setFlagsFromString(flag);
  isTuned = true;
}
