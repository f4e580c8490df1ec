// From one series of one radar to its present value and its alerts.

import { median } from '../statistics.js';
import { round } from '../units.js';
import { changeAdvice } from './advice.js';
import { stepAlert, stepFor } from './alert.js';
import { recentChangeOf } from './change.js';
import { clockErrorOf } from './clock.js';
import { type JudgedSeries, limitAlert, type SeriesContext } from './limit.js';
import { historyOf } from './present.js';
import { dateOf, farFactorOf, SERIES } from './quantities.js';
import type { Series } from './series.js';
import type { Alert, Estimate, PresentValue } from './types.js';

function rounded({ value, error }: Estimate): Estimate {
  return { value: round(value, 4), error: round(error, 4) };
}

/** Where a series' value has no limit, a large change is the fault. It is watched for as long as it stands. */
function judgeChange({ radar, series, present, steps, settings }: JudgedSeries): void {
  const recent = present.recentChange;
  const step = recent
    ? stepFor(steps, radar, series, recent, settings)
    : steps.findLast(({ timesLimit }) => timesLimit > 1);
  if (!step) return;
  const before = steps.findLast(({ date, timesLimit }) => date < step.date && timesLimit > 1);
  const isRepair = before && Math.abs(before.value + step.value) < Math.abs(step.value) / 2;
  if (isRepair) return;
  // Whether a smaller change of the measured flux is the sun's, only the network can tell.
  const isReceiver =
    series === 'receiverBias' || (series === 'flux' && Math.abs(step.value) > SERIES.flux.largestSolarStep);
  step.severity = recent && isReceiver ? 'act' : 'watch';
  step.advice = changeAdvice(series, step.value, step.date);
  step.correction = SERIES[series].unit === ' dB' ? -step.value : null;
}

export function judgeSeries(
  { name: series, samples, hasLimit, stepTimes, elevationSplits, systematicError = 0 }: Series,
  context: SeriesContext,
): { present: PresentValue; alerts: Alert[] } {
  const { radar, site, settings, acceptance, periodDays } = context;
  const [scale, minStep] = [settings[SERIES[series].scale], settings[SERIES[series].step]];
  const limit = hasLimit && SERIES[series].limit ? scale : null;
  const baseline = limit === null ? null : (acceptance?.value ?? null);
  // A wet radome changes power and ZDR for a day, but no weather moves the sun's image far.
  const grossSize = SERIES[series].unit === '°' ? farFactorOf(series, settings) * scale : Infinity;
  const history = historyOf(
    samples,
    { minStep, scale, grossSize, baseline: limit === null ? null : (baseline ?? 0) },
    settings,
  );
  const counts = (timeMs: number): boolean => stepTimes?.has(timeMs) ?? true;
  const change = recentChangeOf(history, Math.max(scale, minStep), settings.stepSigmas);
  const averaged = history.present.samples;
  const present: PresentValue = {
    ...rounded({ value: history.present.value, error: Math.max(history.present.error, systematicError) }),
    from: dateOf(averaged[0].timeMs),
    to: dateOf(Math.min(averaged[averaged.length - 1].endMs - 1, context.lastHitMs)),
    limit,
    baseline,
    recentChange:
      change && counts(Date.parse(change.date)) ? { ...rounded(change), date: change.date } : null,
  };
  const steps = history.steps
    .filter(({ index }) => counts(samples[index].timeMs))
    .map(({ index, size, error }) =>
      stepAlert(radar, series, { value: size, error, date: dateOf(samples[index].timeMs) }, settings),
    );
  const isLoneFit = averaged.length === 1 && samples.length > 1 && periodDays === 1;
  const splits = elevationSplits
    ?.filter(({ timeMs }) => timeMs >= averaged[0].timeMs)
    .map(({ value }) => value);
  const clock =
    splits && site
      ? clockErrorOf(
          present.value - (baseline ?? 0),
          site.latitude,
          splits.length > 0 ? median(splits) : null,
        )
      : null;
  const judged = {
    ...context,
    clock,
    recentFrom: dateOf(history.recentMs),
    series,
    samples: history.samples,
    present,
    steps,
    isLoneFit,
    isLastFitDoubted: history.isLastFitDoubted,
    grossSize,
  };
  if (limit === null && context.isCurrent) judgeChange(judged);
  const passed = limit === null ? null : limitAlert(judged, limit);
  return { present, alerts: passed ? [passed, ...steps] : steps };
}
