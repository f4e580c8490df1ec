import type { PeriodFit, RadarFitter } from '../fit/radar.js';
import type { Fit } from '../fit/types.js';
import { quantile } from '../statistics.js';
import type { Site } from '../sun.js';
import { DAY_MS, dayOf } from '../units.js';
import { type Alert, radarAlerts } from './alerts.js';
import type { AlertSettings } from './settings.js';

/** What the network's view needs of one radar. It holds no hits, so those of a whole network fit in memory. */
export interface RadarReview {
  radar: string;
  site: Site | null;
  fits: Fit[];
  alerts: Alert[];
  hitsPerDay: number;
  lastHitMs: number;
  /** Nine in ten gaps between days with hits are no longer than this. */
  usualGapDays: number;
}

/** The stretch that stands for a radar's present state. */
const PRESENT_DAYS = 30;

export function reviewRadar(fitter: RadarFitter, settings: AlertSettings): RadarReview {
  const periods = [...fitter.periods()];
  const { hits } = fitter;
  const last = hits[hits.length - 1];
  const { radar, latitude, longitude } = last.hit;
  const days = [...new Set(hits.map(({ timeMs }) => dayOf(timeMs)))];
  return {
    radar,
    site: latitude === null || longitude === null ? null : { latitude, longitude },
    fits: periods.map(({ fit }) => fit),
    alerts: radarAlerts(periods, settings),
    hitsPerDay: hits.length / (dayOf(last.timeMs) - days[0] + 1),
    lastHitMs: last.timeMs,
    usualGapDays:
      days.length < 2
        ? 1
        : quantile(
            days.slice(1).map((day, i) => day - days[i]),
            0.9,
          ),
  };
}

/** For a radar whose hits all lie before the time under review. */
export function reviewSilentRadar(radar: string, lastHitMs: number): RadarReview {
  return { radar, site: null, fits: [], alerts: [], hitsPerDay: 0, lastHitMs, usualGapDays: 1 };
}

/** One fit of the radar as it is now: its last 30 days, or since its last step; further back if that gives none. */
export function presentFit(fitter: RadarFitter, review: RadarReview): PeriodFit {
  if (review.fits[0].period === 'all') return fitter.since(0);
  const steps = review.alerts.filter(({ kind }) => kind === 'step').map(({ date }) => Date.parse(date));
  const lastStepMs = Math.max(0, ...steps);
  const recentMs = (dayOf(review.lastHitMs) + 1 - PRESENT_DAYS) * DAY_MS;
  const recent = fitter.since(Math.max(lastStepMs, recentMs));
  if (recent.surface) return recent;
  const longer = fitter.since(lastStepMs);
  return longer.surface ? longer : recent;
}
