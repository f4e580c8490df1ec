import { SunhitError } from '@sunhit/analysis';

/** How much of its past output a decoder may keep. `xz -9` needs 64 MiB; `zstd --ultra -22` and `--long`, 128. */
export const MAX_WINDOW_BYTES = 128 << 20;

export function windowTooLarge(codec: string): SunhitError {
  return new SunhitError(
    'limit-exceeded',
    `over the limit on ${codec}'s window (${MAX_WINDOW_BYTES >> 20} MiB)`,
  );
}
