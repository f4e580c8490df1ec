// The alert on a value that is past its limit.

import type { Site } from '../sun.js';
import { acceptedText } from './accept.js';
import { ADVICE, limitAdvice } from './advice.js';
import { alertOf, markRedundant, stepsOf, timesLimitOf, type Verdict } from './alert.js';
import { onsetOf } from './change.js';
import type { ClockError } from './clock.js';
import { isPast } from './level.js';
import { dateOf, farFactorOf, SERIES, type SeriesName, signedAmount, withError } from './quantities.js';
import type { Sample } from './samples.js';
import type { AlertSettings } from './settings.js';
import type { Acceptance, Alert, Change, PresentValue, Severity } from './types.js';

export interface SeriesContext {
  radar: string;
  site: Site | null;
  settings: AlertSettings;
  acceptance: Acceptance | undefined;
  periodDays: number;
  lastHitMs: number;
  /** False if the radar's latest fits lack this series, so that its last value is history. */
  isCurrent: boolean;
}

export interface JudgedSeries extends SeriesContext {
  series: SeriesName;
  /** Despiked. */
  samples: Sample[];
  present: PresentValue;
  steps: Alert[];
  /** YYYY-MM-DD: from when a change counts as recent. */
  recentFrom: string;
  /** For an azimuth bias: the clock error that would give it. */
  clock: ClockError | null;
  /** The present value is a jump in one day's fit, which rain or interference may have spoilt. */
  isLoneFit: boolean;
  isLastFitDoubted: boolean;
  /** From here on, such a fit is enough to act on. */
  grossSize: number;
}

/** The recent change, if it led away from the baseline. A repair that went only part of the way is no new fault. */
function worseningOf({ value, baseline, recentChange }: PresentValue): Change | null {
  return recentChange && recentChange.value * (value - (baseline ?? 0)) > 0 ? recentChange : null;
}

function severityOf(
  { series, present, settings, isLoneFit, grossSize }: JudgedSeries,
  limit: number,
): Severity {
  const far = isLoneFit ? grossSize : farFactorOf(series, settings) * limit;
  const isNew = !isLoneFit && worseningOf(present) !== null;
  return isNew || isPast(present, present.baseline ?? 0, far, settings.sigmas) ? 'act' : 'watch';
}

function cautionOf({ isLoneFit, isLastFitDoubted }: JudgedSeries): string {
  if (isLoneFit) return `${ADVICE.loneFit} `;
  return isLastFitDoubted ? `${ADVICE.doubtedFit} ` : '';
}

/** Tells of the change that led past the limit, and marks its steps as told. */
function causeText({ series, present, steps, recentFrom }: JudgedSeries, date: string, sign: number): string {
  const recent = worseningOf(present);
  const parts = stepsOf(steps, series, { date: recent ? recentFrom : date, value: sign }).sort(
    (a, b) => sign * (b.value - a.value),
  );
  const cause = recent ?? parts[0];
  markRedundant(recent ? parts : parts.slice(0, 1));
  return cause
    ? `; it changed by ${signedAmount(series, cause.value)} on ${cause.date === date ? 'that day' : cause.date}`
    : '';
}

export function limitAlert(judged: JudgedSeries, limit: number): Alert | null {
  const { radar, series, settings, acceptance, isCurrent, present } = judged;
  const { value, error, baseline } = present;
  // After a significant change, the value need not be significantly past the limit as well.
  const hasMoved = isPast(present, baseline ?? 0, limit, worseningOf(present) ? 0 : settings.sigmas);
  if (!hasMoved && !isPast(present, 0, limit, settings.sigmas)) return null;

  const centre = hasMoved ? (baseline ?? 0) : 0;
  const sign = Math.sign(value - centre);
  const date = dateOf(onsetOf(judged.samples, sign, centre + sign * limit));
  const { label, unit } = SERIES[series];
  const cause = causeText(judged, date, sign);
  const alert = (remark: string, verdict: Verdict): Alert => {
    const message = `${label} ${isCurrent ? 'is' : 'was'} ${withError(series, present)}, ${remark}${cause}`;
    const timesLimit = timesLimitOf(series, value - centre, settings);
    return alertOf({ radar, kind: 'limit', series, date, value, error, message }, verdict, timesLimit);
  };

  const past = `past ${limit}${unit} since ${date}`;
  if (acceptance && !hasMoved)
    return alert(`${past}, and ${acceptedText(acceptance)}`, {
      severity: 'note',
      advice: ADVICE.accepted,
      accepted: true,
    });
  const accepted = `the accepted ${signedAmount(series, centre)} since ${date}`;
  if (Math.abs(value) <= limit)
    return alert(`no longer at ${accepted}`, { severity: 'note', advice: ADVICE.outdated, accepted: true });
  const remark = acceptance ? `more than ${limit}${unit} from ${accepted}` : past;
  if (!isCurrent) return alert(remark, { severity: 'note', advice: ADVICE.unmeasured });
  const { advice, correction } = limitAdvice(series, value, baseline, judged.clock);
  const severity = severityOf(judged, limit);
  return alert(remark, { severity, advice: cautionOf(judged) + advice, correction });
}
