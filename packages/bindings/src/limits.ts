import { SunhitError } from '@sunhit/analysis';

const MIB = 2 ** 20;

/** Far above real data, and low enough that no file can exhaust a machine. */
export const LIMITS = {
  'file size': 1024 * MIB,
  'inflated size': 256 * MIB,
  'sweeps in a file': 500,
  'rays in a sweep': 20_000,
  'gates in a ray': 100_000,
  'gates in a sweep': 16_000_000,
  'line length': MIB,
  'archive nesting': 4,
  'files in an archive': 1_000_000,
} as const;

export type Limit = keyof typeof LIMITS;

export function checkLimit(limit: Limit, value: number): void {
  if (value <= LIMITS[limit]) return;
  const allowed = limit.endsWith('size') ? `${LIMITS[limit] / MIB} MiB` : LIMITS[limit];
  throw new SunhitError('limit-exceeded', `over the limit on ${limit} (${allowed})`);
}
