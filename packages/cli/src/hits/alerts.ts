import {
  type Alert,
  FIT_FAILURES,
  type RadarReview,
  reviewNetwork,
  reviewSilentRadar,
} from '@sunhit/analysis';
import type { Analysis } from './analysis.js';

/** The alerts of all radars, as of --to if that is given. */
export function alertsOf(
  reviews: RadarReview[],
  { silent, config }: Analysis,
  toMs: number | undefined,
): Alert[] {
  const stopped = silent.flatMap(({ radar, earlierHit }) =>
    earlierHit ? reviewSilentRadar(radar, Date.parse(earlierHit)) : [],
  );
  return reviewNetwork([...reviews, ...stopped], config.alerts, { nowMs: toMs && Math.min(toMs, Date.now()) })
    .alerts;
}

/** Why a radar has no estimates at all; null if it has some. */
export function whyNoResult({ fits }: RadarReview): string | null {
  const { status } = fits.findLast((fit) => fit.status === 'ok') ?? fits[fits.length - 1];
  return status === 'ok' ? null : FIT_FAILURES[status];
}
