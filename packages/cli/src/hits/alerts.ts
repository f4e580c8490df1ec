import type { Alert, RadarSummary } from '@sunhit/analysis';
import { networkOf } from '@sunhit/bindings/internal';
import type { Analysis } from './analysis.js';

/** The alerts of all radars, as of --to if that is given. */
export function alertsOf(
  summaries: RadarSummary[],
  { silent, config }: Analysis,
  toMs: number | undefined,
): Alert[] {
  return networkOf(summaries, silent, config, toMs).alerts;
}
