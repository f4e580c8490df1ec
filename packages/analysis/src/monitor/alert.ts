// Making alerts, and relating steps to the fault that they belong to.

import { DAY_MS, round } from '../units.js';
import { ADVICE } from './advice.js';
import { SERIES, type SeriesName, withError } from './quantities.js';
import type { AlertSettings } from './settings.js';
import type { Alert, Change } from './types.js';

/** Steps are dated to within this, so two dates of one event can differ by as much. */
export const SAME_EVENT_MS = 2 * DAY_MS;
/** Keeps `timesLimit` finite where a limit is set to zero. */
const LEAST_LIMIT = 1e-3;

type Facts = Pick<Alert, 'radar' | 'kind' | 'series' | 'date' | 'value' | 'error' | 'message'>;
export type Verdict = Pick<Alert, 'severity' | 'advice'> & Partial<Pick<Alert, 'correction' | 'accepted'>>;

/** Fixes the order of an alert's fields, and their rounding. */
export function alertOf(
  facts: Facts,
  { severity, advice, correction = null, accepted = false }: Verdict,
  timesLimit: number,
): Alert {
  const { radar, kind, series, date, value, error, message } = facts;
  return {
    radar,
    kind,
    series,
    date,
    value: round(value, 4),
    error: error === null ? null : round(error, 4),
    likelySolar: false,
    message,
    severity,
    advice,
    correction: correction === null ? null : round(correction, 4),
    timesLimit: round(timesLimit, 2),
    accepted,
    redundant: false,
  };
}

export function timesLimitOf(series: SeriesName, size: number, settings: AlertSettings): number {
  return Math.abs(size) / Math.max(settings[SERIES[series].scale], LEAST_LIMIT);
}

/** A step as history. */
export function stepAlert(radar: string, series: SeriesName, step: Change, settings: AlertSettings): Alert {
  const caveat = series === 'flux' ? ' (without a flux table for that time, this may be the sun)' : '';
  const message = `${SERIES[series].label} changed by ${withError(series, step)} on ${step.date}${caveat}`;
  const verdict = { severity: 'note', advice: ADVICE.history } as const;
  return alertOf(
    { radar, kind: 'step', series, ...step, message },
    verdict,
    timesLimitOf(series, step.value, settings),
  );
}

/** Among one radar's alerts, the steps that make up a change: those in its direction, from its date on. */
export function stepsOf(
  alerts: readonly Alert[],
  series: SeriesName,
  change: Pick<Change, 'date' | 'value'>,
): Alert[] {
  return alerts.filter(
    (alert) =>
      alert.kind === 'step' &&
      alert.series === series &&
      change.value * alert.value > 0 &&
      Date.parse(alert.date) >= Date.parse(change.date) - SAME_EVENT_MS,
  );
}

export function markRedundant(steps: readonly Alert[]): void {
  for (const step of steps) Object.assign(step, { redundant: true, advice: ADVICE.redundant });
}

/** The one step that stands for a change. Unless `alerts` have exactly one, it is added to them. */
export function stepFor(
  alerts: Alert[],
  radar: string,
  series: SeriesName,
  change: Change,
  settings: AlertSettings,
): Alert {
  const parts = stepsOf(alerts, series, change).filter(({ redundant }) => !redundant);
  if (parts.length === 1) return parts[0];
  markRedundant(parts);
  alerts.push(stepAlert(radar, series, change, settings));
  return alerts[alerts.length - 1];
}
