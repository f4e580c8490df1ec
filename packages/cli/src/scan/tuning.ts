import { setFlagsFromString } from 'node:v8';

let isTuned = false;

/**
 * The readers are many small functions, and Node 20's compiler inlines them into each other so deeply that
 * compiling takes longer than scanning a day of volumes. Less inlining saves a quarter of such a run.
 */
export function tuneCompiler(): void {
  if (!isTuned && process.versions.v8.startsWith('11.'))
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  isTuned = true;
}
