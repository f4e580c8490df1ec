// Radars that have stopped giving hits, or whose hits have stopped giving fits.

import { quantile } from '../statistics.js';
import { type Site, sunAt } from '../sun.js';
import { DAY_MS, dayOf, round } from '../units.js';
import { acceptanceOf, acceptedText } from './accept.js';
import { ADVICE } from './advice.js';
import { alertOf } from './alert.js';
import { dateOf } from './quantities.js';
import type { AlertSettings } from './settings.js';
import type { Acceptance, Alert, RadarSummary, Recurrence } from './types.js';

/** A silence counts once it is this many times a radar's usual gap. */
const GAPS_OF_SILENCE = 3;
const USUAL_GAP_QUANTILE = 0.9;
/** The noon elevations below which a day of polar winter is not expected to give hits, or a fit. */
const NOON_FOR_HITS = 1;
const NOON_FOR_FITS = 4;
/** Nearer the equator, the sun always climbs above those. */
const LEAST_POLAR_LATITUDE = 60;
const YEAR_DAYS = 366;

/** @param days In order, each once. */
export function recurrenceOf(days: readonly number[], lastMs: number): Recurrence {
  const gaps = days.slice(1).map((day, i) => day - days[i]);
  return { lastMs, usualGapDays: gaps.length === 0 ? 1 : quantile(gaps, USUAL_GAP_QUANTILE) };
}

function sunlitDays(site: Site | null, fromMs: number, toMs: number, lowestNoon: number): number {
  let days = (toMs - fromMs) / DAY_MS;
  if (!site || Math.abs(site.latitude) < LEAST_POLAR_LATITUDE) return days;
  // A year holds sunlit days everywhere, so there is no need to look further.
  for (let day = dayOf(fromMs) + 1; day < Math.min(dayOf(toMs), dayOf(fromMs) + YEAR_DAYS); day++) {
    if (sunAt(site, (day + 0.5 - site.longitude / 360) * DAY_MS).elevation < lowestNoon) days--;
  }
  return days;
}

type Silence = Pick<Alert, 'date' | 'value' | 'message' | 'severity' | 'advice' | 'timesLimit'>;

function missingHits(
  { site, hitDays }: RadarSummary,
  nowMs: number,
  settings: AlertSettings,
): Silence | null {
  const { lastMs, usualGapDays } = hitDays;
  const allowed = Math.max(settings.silentDays, usualGapDays > 1 ? GAPS_OF_SILENCE * usualGapDays : 0);
  const timesLimit = sunlitDays(site, lastMs, nowMs, NOON_FOR_HITS) / allowed;
  if (!(timesLimit > 1)) return null;
  const [date, value] = [dateOf(lastMs), round((nowMs - lastMs) / DAY_MS, 0)];
  const message = `hits have stopped: the last was on ${date}, ${value} days before ${dateOf(nowMs)}`;
  return { date, value, message, severity: 'act', advice: ADVICE.noHits, timesLimit };
}

/** Interferers go on giving hits after a radar has lost the sun, but no fits. */
function missingFits(
  { site, hitDays, goodFits, hasPooledFit, lastStatus }: RadarSummary,
  settings: AlertSettings,
): Silence | null {
  if (!goodFits) return null;
  const allowed = Math.max(settings.silentDays, GAPS_OF_SILENCE * goodFits.usualGapDays);
  const timesLimit = sunlitDays(site, goodFits.lastMs, hitDays.lastMs, NOON_FOR_FITS) / allowed;
  if (!(timesLimit > 1)) return null;
  const [date, value] = [dateOf(goodFits.lastMs - 1), round((hitDays.lastMs - goodFits.lastMs) / DAY_MS, 0)];
  const message = `no fit has had estimates since ${date}, although hits go on (${lastStatus})`;
  if (hasPooledFit) return { date, value, message, severity: 'watch', advice: ADVICE.fewHits, timesLimit };
  return { date, value, message, severity: 'act', advice: ADVICE.noFits, timesLimit };
}

export function silenceAlerts(
  summary: RadarSummary,
  nowMs: number,
  settings: AlertSettings,
  accepted: readonly Acceptance[],
): Alert[] {
  const silence = missingHits(summary, nowMs, settings) ?? missingFits(summary, settings);
  if (!silence) return [];
  const facts = { ...silence, radar: summary.radar, kind: 'silence', series: null, error: null } as const;
  const acceptance = acceptanceOf(accepted, summary.radar, 'silence', nowMs);
  if (!acceptance) return [alertOf(facts, silence, silence.timesLimit)];
  const message = `${silence.message}, which is ${acceptedText(acceptance)}`;
  return [
    alertOf(
      { ...facts, message },
      { severity: 'note', advice: ADVICE.accepted, accepted: true },
      silence.timesLimit,
    ),
  ];
}
