import type { PeriodFit } from '../fit/radar.js';
import type { AlertSettings } from '../settings.js';
import { isoTime, round, signed } from '../units.js';
import { SERIES, type SeriesName, watchedSeries } from './series.js';
import { findSteps, pooled, type Sample, steadied } from './steps.js';

export interface Alert {
  radar: string;
  /** A value is past its limit; a series has changed its level; the hits have stopped. */
  kind: 'limit' | 'step' | 'silence';
  series: SeriesName | null;
  /** YYYY-MM-DD: since when the limit is passed, the first day at the new level, or the day of the last hit. */
  date: string;
  /** The present value, the size of the step, or the days without a hit. */
  value: number;
  error: number | null;
  /** Most radars show this step on the same day, so it is probably the sun's and needs no visit. */
  likelySolar: boolean;
  message: string;
}

/** The latest fits that make up a series' present value; if they leave it in doubt, more of them. */
const PRESENT_FITS = [7, 30];

export function dateOf(timeMs: number): string {
  return isoTime(timeMs).slice(0, 10);
}

function describe(series: SeriesName, value: number, error: number): string {
  const decimals = SERIES[series].unit === '°' ? 3 : 2;
  return `${signed(value, decimals)} ± ${error.toFixed(decimals)}${SERIES[series].unit}`;
}

function presentLevel(samples: Sample[]): { value: number; error: number } {
  const { value, variance, misfit } = pooled(samples);
  return { value, error: Math.sqrt(variance * Math.max(1, misfit / Math.max(1, samples.length - 1))) };
}

/** Where the run of fits past the limit began: the start that puts most of them on the far side. */
function onsetOf(samples: Sample[], sign: number, limit: number): number {
  let onset = samples.length - 1;
  for (let i = onset, sum = 0, most = 0; i >= 0; i--) {
    sum += Math.sign(sign * samples[i].value - limit);
    if (sum > most) [most, onset] = [sum, i];
  }
  return samples[onset].timeMs;
}

function seriesAlerts(
  radar: string,
  series: SeriesName,
  samples: Sample[],
  limit: number | null,
  settings: AlertSettings,
): Alert[] {
  const { label, unit, step } = SERIES[series];
  const alert = (
    kind: Alert['kind'],
    timeMs: number,
    value: number,
    error: number,
    message: string,
  ): Alert => ({
    radar,
    kind,
    series,
    date: dateOf(timeMs),
    value: round(value, 4),
    error: round(error, 4),
    likelySolar: false,
    message,
  });
  const steps = findSteps(samples, settings[step], settings.stepSigmas);
  const caveat = series === 'flux' ? ' (without a flux table, this may be the sun)' : '';
  const alerts = steps.map(({ index, size, error }) => {
    const { timeMs } = samples[index];
    return alert(
      'step',
      timeMs,
      size,
      error,
      `${label} changed by ${describe(series, size, error)} on ${dateOf(timeMs)}${caveat}`,
    );
  });
  if (limit === null) return alerts;

  const steady = steadied(samples);
  const levels = PRESENT_FITS.map((count) => presentLevel(steady.slice(steps.at(-1)?.index).slice(-count)));
  const passed = levels.find(({ value, error }) => Math.abs(value) - settings.sigmas * error > limit);
  if (!passed || Math.sign(passed.value) * levels[0].value <= limit) return alerts;
  const { value, error } = passed;
  const onset = onsetOf(steady, Math.sign(value), limit);
  const message = `${label} is ${describe(series, value, error)}, past ${limit}${unit} since ${dateOf(onset)}`;
  return [alert('limit', onset, value, error, message), ...alerts];
}

/** The limits and steps that one radar's fits show. */
export function radarAlerts(periods: readonly PeriodFit[], settings: AlertSettings): Alert[] {
  const latest = periods.findLast(({ surface }) => surface)?.fit;
  if (!latest) return [];
  return (Object.entries(watchedSeries(periods)) as [SeriesName, Sample[]][]).flatMap(([series, samples]) => {
    if (samples.length === 0) return [];
    const { limit } = SERIES[series];
    const hasLimit = limit !== null && (series !== 'receiverBias' || latest.calibration === 'absolute');
    return seriesAlerts(latest.radar, series, samples, hasLimit ? settings[limit] : null, settings);
  });
}
