import { type Stats, statSync } from 'node:fs';

/** Null for any fault. Whoever opens the file names it. */
export function statOrNull(path: string): Stats | null {
  try {
    return statSync(path);
  } catch {
    return null;
  }
}
