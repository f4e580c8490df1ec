// One radar's review: a job that needs no other radar.

import type { PeriodFit } from '../fit/period-fit.js';
import type { RadarFitter } from '../fit/radar.js';
import type { Fit } from '../fit/types.js';
import { groupBy, median } from '../statistics.js';
import type { Site } from '../sun.js';
import { DAY_MS, dayOf } from '../units.js';
import { acceptanceOf } from './accept.js';
import { judgeSeries } from './alerts.js';
import { pooledTail, watchedFits } from './periods.js';
import { SERIES_NAMES } from './quantities.js';
import { type Series, watchedSeries } from './series.js';
import type { AlertSettings } from './settings.js';
import { recurrenceOf } from './silence.js';
import type { Acceptance, RadarSummary, Track } from './types.js';

/** A review with the fits of the period that was asked for, which have no part in the verdict. */
export interface RadarReview extends RadarSummary {
  fits: Fit[];
}

/** The stretch whose hits are drawn to show a radar's present state. */
const PRESENT_DAYS = 30;
/** A series that has had no estimate in so many of the latest good fits is no longer measured. */
const CURRENT_FITS = 14;

function trackOf(parts: Series[]): Track {
  const samples = parts.flatMap((part) => part.samples).sort((a, b) => a.timeMs - b.timeMs);
  return {
    days: Int32Array.from(samples, ({ timeMs }) => dayOf(timeMs)),
    values: Float32Array.from(samples, ({ value }) => value),
    errors: Float32Array.from(samples, ({ error }) => error),
  };
}

function reviewFits(
  fitter: RadarFitter,
  periods: PeriodFit[],
  settings: AlertSettings,
  accept: readonly Acceptance[],
): RadarSummary {
  const { hits } = fitter;
  const tail = pooledTail(fitter, periods);
  const { hit, timeMs: lastMs } = hits[hits.length - 1];
  const { radar, latitude, longitude } = hit;
  const days = [...new Set(hits.map(({ timeMs }) => dayOf(timeMs)))];
  const good = periods.flatMap(({ fit }) => (fit.status === 'ok' ? fit : []));
  const ends = good.map(({ end }) => Date.parse(end));
  const review: RadarSummary = {
    radar,
    site: latitude === null || longitude === null ? null : { latitude, longitude },
    alerts: [],
    presentValues: {},
    tracks: {},
    periodDays: median(periods.map(({ fit }) => (Date.parse(fit.end) - Date.parse(fit.start)) / DAY_MS)),
    hitsPerDay: hits.length / (dayOf(lastMs) - days[0] + 1),
    hitDays: recurrenceOf(days, lastMs),
    goodFits: ends.length < 2 ? null : recurrenceOf(ends.map(dayOf), ends[ends.length - 1]),
    hasPooledFit: tail !== null,
    unscaledFits: good.filter(({ fluxScaled }) => !fluxScaled).length,
    lastStatus: periods[periods.length - 1].fit.status,
  };
  const { site, periodDays } = review;
  const currentMs = ends[Math.max(0, ends.length - CURRENT_FITS)];
  const endOf = ({ samples }: Series): number => samples[samples.length - 1].endMs;
  for (const [name, parts] of groupBy(
    watchedSeries(tail ? [...periods, tail] : periods),
    (series) => series.name,
  )) {
    review.tracks[name] = trackOf(parts);
    const latestMs = Math.max(...parts.map(endOf));
    const acceptance = acceptanceOf(accept, radar, name, lastMs);
    for (const series of parts) {
      const isCurrent = endOf(series) === latestMs && latestMs >= currentMs;
      const { present, alerts } = judgeSeries(series, {
        radar,
        site,
        settings,
        acceptance,
        periodDays,
        lastHitMs: lastMs,
        isCurrent,
      });
      review.alerts.push(...alerts);
      if (isCurrent) review.presentValues[name] = present;
    }
  }
  return review;
}

/** Judges a radar on its shortest useful periods, whichever period the fitter was asked for. */
export function watchRadar(
  fitter: RadarFitter,
  settings: AlertSettings,
  accept: readonly Acceptance[] = [],
): RadarSummary {
  return reviewFits(fitter, watchedFits(fitter), settings, accept);
}

/** The same, with the fits of the period asked for. Nothing is fitted twice. */
export function reviewRadar(
  fitter: RadarFitter,
  settings: AlertSettings,
  accept: readonly Acceptance[] = [],
): RadarReview {
  const periods = watchedFits(fitter);
  const asked = periods[0].fit.period === fitter.period ? periods : fitter.periods();
  return { ...reviewFits(fitter, periods, settings, accept), fits: Array.from(asked, ({ fit }) => fit) };
}

/** For a radar whose hits all lie before the time under review. */
export function reviewSilentRadar(radar: string, lastHitMs: number, site: Site | null = null): RadarSummary {
  const hitDays = recurrenceOf([], lastHitMs);
  return {
    radar,
    site,
    alerts: [],
    presentValues: {},
    tracks: {},
    periodDays: 1,
    hitsPerDay: 0,
    hitDays,
    goodFits: null,
    hasPooledFit: false,
    unscaledFits: 0,
    lastStatus: null,
  };
}

/**
 * The hits that show a radar as it is now: those of its last 30 days, or since its last change; further back if
 * they give no fit. The fit's estimates are the review's present values, so that a page shows only one of each.
 */
export function presentFit(
  fitter: RadarFitter,
  { alerts, presentValues: present, hitDays }: RadarSummary,
): PeriodFit {
  const changes = [
    ...alerts.filter(({ kind }) => kind === 'step'),
    ...Object.values(present).flatMap(({ recentChange }) => recentChange ?? []),
  ];
  const changedMs = Math.max(0, ...changes.map(({ date }) => Date.parse(date)));
  const recent = fitter.since(Math.max(changedMs, (dayOf(hitDays.lastMs) + 1 - PRESENT_DAYS) * DAY_MS));
  const longer = recent.fit.status === 'ok' ? recent : fitter.since(changedMs);
  if (longer.fit.status !== 'ok') return recent;
  for (const name of SERIES_NAMES) {
    if (present[name])
      Object.assign(longer.fit, { [name]: present[name].value, [`${name}Error`]: present[name].error });
  }
  return longer;
}
