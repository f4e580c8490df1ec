// The monitoring behind checkHits, fitTilt and the report. It loads with the first of their calls.

import {
  atLeast,
  compareText,
  type NetworkReview,
  type RadarFitter,
  type RadarSummary,
  SEVERITIES,
  type Severity,
  SunhitError,
  type Tilt,
} from '@sunhit/analysis';
import { fitTilt, reviewNetwork, reviewSilentRadar, watchRadar } from '@sunhit/analysis/fitting';
import { siteFrom } from '../config/config.js';
import type { Config } from '../config/types.js';
import type { SilentRadar } from './selection.js';

export { atLeast };

export function checkSeverity(severity: Severity): void {
  if (!SEVERITIES.includes(severity))
    throw new SunhitError(
      'invalid-argument',
      `The severity must be ${SEVERITIES.join(', ')}; not ${severity}.`,
    );
}

export function summaryOf(fitter: RadarFitter, { alerts, accept }: Config): RadarSummary {
  return watchRadar(fitter, alerts, accept);
}

/** The steps in pointing are found first, as they would pass for a tilt. */
export function tiltOf(fitter: RadarFitter, config: Config): Tilt {
  return fitTilt(fitter, summaryOf(fitter, config).alerts, config.tilt).tilt;
}

/** The network's review as of `toMs`, or of the newest hit. Radars without a selected hit count too. */
export function networkOf(
  summaries: readonly RadarSummary[],
  silent: readonly SilentRadar[],
  { alerts, accept, radars }: Config,
  toMs: number | undefined,
): NetworkReview {
  const stopped = silent.flatMap(({ radar, earlierHit }) =>
    earlierHit ? reviewSilentRadar(radar, Date.parse(earlierHit), siteFrom(radars, radar)) : [],
  );
  const review = reviewNetwork([...summaries, ...stopped], alerts, {
    nowMs: toMs && Math.min(toMs, Date.now()),
    accept,
  });
  for (const { radar, reason, earlierHit } of silent) {
    if (!earlierHit)
      review.radars.push({
        radar,
        state: 'unknown',
        reason,
        site: siteFrom(radars, radar),
        presentValues: {},
      });
  }
  review.radars.sort((a, b) => compareText(a.radar, b.radar));
  return review;
}
