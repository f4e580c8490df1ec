// What most radars of a network have in common, so that it is said once.

import { compareText, groupBy, median } from '../statistics.js';
import { dayOf, round } from '../units.js';
import { ADVICE } from './advice.js';
import { SAME_EVENT_MS } from './alert.js';
import { dateOf, SERIES, SERIES_NAMES, type SeriesName, signedAmount } from './quantities.js';
import type { AlertSettings } from './settings.js';
import type { Alert, RadarSummary, SharedFinding } from './types.js';

/** The sun's flux changes by different factors at different wavelengths, but not by more than this. */
const SAME_STEP_RATIO = 2.5;
/** Fewer radars do not tell a common offset from their own faults. */
const LEAST_RADARS_FOR_OFFSET = 5;
/** A common offset must be this share of the limit. */
const LEAST_OFFSET_SHARE = 0.2;

/** The sign test, at two standard deviations: n/2 of n values have a given sign by chance, give or take √n/2. */
function haveOneSign(values: number[], sign: number): boolean {
  return values.filter((value) => sign * value > 0).length > values.length / 2 + Math.sqrt(values.length);
}

function offsetAdvice(series: SeriesName): string {
  if (series === 'receiverBias')
    return 'A visit will not cure it. Check the antenna gain and the losses that are assumed for this type of radar.';
  return 'A visit will not cure it. Check the software and the calibration procedure that the radars share.';
}

/** The median of each quantity over the radars, where it differs from zero. */
export function sharedOffsets(summaries: readonly RadarSummary[], settings: AlertSettings): SharedFinding[] {
  return SERIES_NAMES.flatMap((series) => {
    const values = summaries.flatMap(({ presentValues: present }) =>
      present[series]?.limit == null ? [] : present[series].value,
    );
    if (values.length < LEAST_RADARS_FOR_OFFSET) return [];
    const value = round(median(values), 4);
    const least = LEAST_OFFSET_SHARE * settings[SERIES[series].scale];
    if (Math.abs(value) <= least || !haveOneSign(values, value)) return [];
    const message = `the median ${SERIES[series].label} of ${values.length} radars is ${signedAmount(series, value)}`;
    const advice = offsetAdvice(series);
    return {
      kind: 'offset',
      series,
      date: null,
      value,
      radars: values.length,
      likelySolar: false,
      message,
      advice,
    };
  });
}

function countRadars(alerts: readonly Alert[]): number {
  return new Set(alerts.map(({ radar }) => radar)).size;
}

/** Groups of alike alerts on the same days, which more than half of the radars that could show them share. */
function majorities(
  alerts: readonly Alert[],
  isAlike: (a: Alert, b: Alert) => boolean,
  watchingOn: (date: string) => number,
): Alert[][] {
  const timed = alerts.map((alert) => ({ alert, timeMs: Date.parse(alert.date) }));
  const groups = timed.map(({ alert, timeMs }) => ({
    date: alert.date,
    twins: timed
      .filter((other) => Math.abs(other.timeMs - timeMs) <= SAME_EVENT_MS && isAlike(alert, other.alert))
      .map((other) => other.alert),
  }));
  const taken = new Set<Alert>();
  return groups
    .sort((a, b) => b.twins.length - a.twins.length)
    .flatMap(({ date, twins }) => {
      const group = twins.filter((alert) => !taken.has(alert));
      if (countRadars(group) < 2 || 2 * countRadars(group) <= watchingOn(date)) return [];
      for (const alert of group) taken.add(alert);
      return [group];
    });
}

function medianDate(group: readonly Alert[]): string {
  return dateOf(median(group.map(({ date }) => Date.parse(date))));
}

/** How many radars have estimates of a series both before a date and from it on. */
export function countWatching(summaries: readonly RadarSummary[], series: SeriesName, date: string): number {
  const day = dayOf(Date.parse(date));
  return summaries.filter(({ tracks }) => {
    const days = tracks[series]?.days;
    return days && days[0] < day && days[days.length - 1] >= day;
  }).length;
}

/** Finds the steps that most radars share, and marks those among `alerts` that the sun can have caused. */
export function sharedSteps(alerts: readonly Alert[], summaries: readonly RadarSummary[]): SharedFinding[] {
  const isAlike = (a: Alert, b: Alert): boolean =>
    Math.abs(Math.log(a.value / b.value)) <= Math.log(SAME_STEP_RATIO);
  const bySeries = groupBy(
    alerts.filter(({ kind }) => kind === 'step'),
    ({ series }) => series as SeriesName,
  );
  const findings = [...bySeries].flatMap(([series, steps]) =>
    majorities(steps, isAlike, (date) => countWatching(summaries, series, date)).map(
      (group): SharedFinding => {
        const { label, largestSolarStep } = SERIES[series];
        const [date, radars] = [medianDate(group), countRadars(group)];
        const value = round(median(group.map((step) => step.value)), 4);
        const share = `${radars} of ${Math.max(radars, countWatching(summaries, series, date))} radars`;
        const likelySolar = Math.abs(value) <= largestSolarStep;
        for (const step of group.filter((own) => likelySolar && Math.abs(own.value) <= largestSolarStep)) {
          const message = `${step.message}; likely solar, as ${share} show it`;
          Object.assign(step, {
            likelySolar,
            message,
            severity: 'note',
            advice: ADVICE.solar,
            correction: null,
            redundant: true,
          });
        }
        const verdict = likelySolar ? 'which is likely solar' : 'which is too much for the sun';
        const message = `${label} changed by ${signedAmount(series, value)} on ${date} at ${share}, ${verdict}`;
        const advice = likelySolar ? ADVICE.solar : ADVICE.commonCause;
        return { kind: 'step', series, date, value, radars, likelySolar, message, advice };
      },
    ),
  );
  return findings.sort((a, b) => compareText(b.date ?? '', a.date ?? ''));
}

/** Finds a silence that most radars share, and points the advice of its alerts to the flow of data. */
export function sharedSilences(alerts: readonly Alert[], radarCount: number): SharedFinding[] {
  const silences = alerts.filter(({ kind, accepted }) => kind === 'silence' && !accepted);
  return majorities(
    silences,
    () => true,
    () => radarCount,
  ).map((group) => {
    for (const alert of group) alert.advice = `Most radars fell silent together. ${ADVICE.feed}`;
    const [date, value] = [medianDate(group), median(group.map((alert) => alert.value))];
    const message = `${group.length} of ${radarCount} radars have been silent since ${date}`;
    return {
      kind: 'silence',
      series: null,
      date,
      value,
      radars: group.length,
      likelySolar: false,
      message,
      advice: ADVICE.feed,
    };
  });
}
