// From one series of one radar to its present value and its alerts.

import type { Site } from '../sun.js';
import { DAY_MS, round } from '../units.js';
import { acceptedText } from './accept.js';
import { ADVICE, changeAdvice, limitAdvice } from './advice.js';
import { type History, historyOf, isPast, onsetOf, recentChangeOf } from './present.js';
import { dateOf, SERIES, type SeriesName, signedAmount, withError } from './quantities.js';
import type { Series } from './series.js';
import type { AlertSettings } from './settings.js';
import type { Acceptance, Alert, Change, PresentValue, Severity } from './types.js';

export type { Alert };

/** Steps are dated to within this, so two dates of one event can differ by as much. */
export const SAME_EVENT_MS = 2 * DAY_MS;
/** Keeps `timesLimit` finite where a limit is set to zero. */
const LEAST_LIMIT = 1e-3;

export interface SeriesContext {
  radar: string;
  site: Site | null;
  settings: AlertSettings;
  acceptance: Acceptance | undefined;
  periodDays: number;
  /** False if the radar's latest fits lack this series, so that its last value is history. */
  isCurrent: boolean;
}

type Facts = Pick<Alert, 'radar' | 'kind' | 'series' | 'date' | 'value' | 'error' | 'message'>;
type Verdict = Pick<Alert, 'severity' | 'advice' | 'timesLimit'> &
  Partial<Pick<Alert, 'correction' | 'accepted'>>;

/** Fixes the order of an alert's fields, and their rounding. */
export function alertOf(
  { radar, kind, series, date, value, error, message }: Facts,
  verdict: Verdict,
): Alert {
  const { severity, advice, correction = null, timesLimit, accepted = false } = verdict;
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

function timesLimitOf(series: SeriesName, size: number, settings: AlertSettings): number {
  return Math.abs(size) / Math.max(settings[SERIES[series].scale], LEAST_LIMIT);
}

/** A step as history. */
export function stepAlert(radar: string, series: SeriesName, step: Change, settings: AlertSettings): Alert {
  const caveat = series === 'flux' ? ' (without a flux table for that time, this may be the sun)' : '';
  const message = `${SERIES[series].label} changed by ${withError(series, step)} on ${step.date}${caveat}`;
  return alertOf(
    { radar, kind: 'step', series, ...step, message },
    { severity: 'note', advice: ADVICE.history, timesLimit: timesLimitOf(series, step.value, settings) },
  );
}

/** The steps that are part of a change, or that led past a limit: those in its direction, from its date on. */
export function stepsOf(alerts: readonly Alert[], series: SeriesName, date: string, sign: number): Alert[] {
  return alerts.filter(
    (alert) =>
      alert.kind === 'step' &&
      alert.series === series &&
      sign * alert.value > 0 &&
      Date.parse(alert.date) >= Date.parse(date) - SAME_EVENT_MS,
  );
}

export function markRedundant(steps: Alert[]): void {
  for (const step of steps) Object.assign(step, { redundant: true, advice: ADVICE.redundant });
}

function severityOf(
  series: SeriesName,
  history: History,
  present: PresentValue,
  context: SeriesContext,
): Severity {
  const { farFactor, zdrFarFactor, sigmas } = context.settings;
  const [baseline, limit] = [present.baseline ?? 0, present.limit ?? 0];
  if (!context.isCurrent) return 'note';
  if (isPast(present, baseline, (series === 'zdr' ? zdrFarFactor : farFactor) * limit, sigmas)) return 'act';
  // A repair that went only part of the way is no new fault.
  const isWorse = (present.recentChange?.value ?? 0) * (present.value - baseline) > 0;
  return isWorse && !isLoneFit(history, context) ? 'act' : 'watch';
}

/** Rain or interference can spoil one day's fit. That of a week or a month rests on several days. */
function isLoneFit({ present, samples }: History, { periodDays }: SeriesContext): boolean {
  return present.samples.length === 1 && samples.length > 1 && periodDays === 1;
}

function limitAlert(
  series: SeriesName,
  history: History,
  present: PresentValue,
  steps: Alert[],
  context: SeriesContext,
): Alert | null {
  const { radar, site, settings, acceptance, isCurrent } = context;
  const { value, error, limit, baseline } = present;
  if (limit === null) return null;
  const hasMoved = isPast(present, baseline ?? 0, limit, settings.sigmas);
  const isOff = isPast(present, 0, limit, settings.sigmas);
  if (!hasMoved && !isOff) return null;

  const centre = hasMoved ? (baseline ?? 0) : 0;
  const sign = Math.sign(value - centre);
  const date = dateOf(onsetOf(history.samples, sign, centre + sign * limit));
  const { label, unit } = SERIES[series];
  const alert = (remark: string, verdict: Omit<Verdict, 'timesLimit'>): Alert => {
    const message = `${label} ${isCurrent ? 'is' : 'was'} ${withError(series, present)}, ${remark}`;
    const timesLimit = timesLimitOf(series, value - centre, settings);
    return alertOf({ radar, kind: 'limit', series, date, value, error, message }, { ...verdict, timesLimit });
  };
  const causes = stepsOf(steps, series, date, sign);
  if (acceptance && !hasMoved) {
    markRedundant(causes);
    const remark = `past ${limit}${unit} since ${date}, and ${acceptedText(acceptance)}`;
    return alert(remark, { severity: 'note', advice: ADVICE.accepted, accepted: true });
  }
  const accepted = `the accepted ${signedAmount(series, centre)}`;
  if (!isOff && !isPast(present, 0, limit, 0))
    return alert(`no longer at ${accepted} since ${date}`, {
      severity: 'note',
      advice: ADVICE.outdated,
      accepted: true,
    });

  const recent = present.recentChange && sign * present.recentChange.value > 0 ? present.recentChange : null;
  const cause = recent ?? causes.toSorted((a, b) => sign * (b.value - a.value))[0];
  markRedundant(recent ? stepsOf(steps, series, recent.date, sign) : causes.filter((step) => step === cause));
  const passed = acceptance ? `more than ${limit}${unit} from ${accepted}` : `past ${limit}${unit}`;
  const when = cause?.date === date ? 'that day' : cause?.date;
  const story = cause ? `; it changed by ${signedAmount(series, cause.value)} on ${when}` : '';
  const caution = isLoneFit(history, context) ? `${ADVICE.loneFit} ` : '';
  return alert(`${passed} since ${date}${story}`, {
    severity: severityOf(series, history, present, context),
    advice: isCurrent ? caution + limitAdvice(series, value, baseline, site) : ADVICE.unmeasured,
    correction: isCurrent ? centre - value : null,
  });
}

/** Where a series' value has no limit, a large change is the fault. It is watched for as long as it stands. */
function judgeChange(
  series: SeriesName,
  history: History,
  present: PresentValue,
  steps: Alert[],
  context: SeriesContext,
): void {
  const { radar, settings } = context;
  const recent = isLoneFit(history, context) ? null : present.recentChange;
  if (recent) {
    const parts = stepsOf(steps, series, recent.date, Math.sign(recent.value));
    if (parts.length !== 1) steps.push(stepAlert(radar, series, recent, settings));
    if (parts.length > 1) markRedundant(parts);
  }
  const [before, last] = [steps.at(-2), steps.at(-1)];
  if (!last || !(recent || last.timesLimit > 1)) return;
  const isUndoing = before && timesLimitOf(series, before.value + last.value, settings) < last.timesLimit / 2;
  if (isUndoing) return;
  const isLevel = SERIES[series].unit === ' dB';
  // The measured flux may be the sun's, which only the network can tell.
  last.severity = recent && series === 'receiverBias' ? 'act' : 'watch';
  last.advice = changeAdvice(series, last.value, last.date);
  last.correction = isLevel ? -last.value : null;
}

export function judgeSeries(
  { name, samples, hasLimit, stepTimes }: Series,
  context: SeriesContext,
): { present: PresentValue; alerts: Alert[] } {
  const { radar, settings, acceptance } = context;
  const scale = settings[SERIES[name].scale];
  const limit = hasLimit && SERIES[name].limit ? scale : null;
  const baseline = limit === null ? null : (acceptance?.value ?? null);
  const minStep = settings[SERIES[name].step];
  const history = historyOf(samples, minStep, scale, limit === null ? null : (baseline ?? 0), settings);
  const counts = (timeMs: number): boolean => stepTimes?.has(timeMs) ?? true;
  const change = recentChangeOf(history, Math.max(scale, minStep), settings.stepSigmas);
  const averaged = history.present.samples;
  const present: PresentValue = {
    value: round(history.present.value, 4),
    error: round(history.present.error, 4),
    from: dateOf(averaged[0].timeMs),
    to: dateOf(averaged[averaged.length - 1].endMs - 1),
    limit,
    baseline,
    recentChange:
      change && counts(Date.parse(change.date))
        ? { value: round(change.value, 4), error: round(change.error, 4), date: change.date }
        : null,
  };
  const steps = history.steps
    .filter(({ index }) => counts(samples[index].timeMs))
    .map(({ index, size, error }) =>
      stepAlert(radar, name, { value: size, error, date: dateOf(samples[index].timeMs) }, settings),
    );
  if (limit === null && context.isCurrent) judgeChange(name, history, present, steps, context);
  const passed = limitAlert(name, history, present, steps, context);
  return { present, alerts: passed ? [passed, ...steps] : steps };
}
