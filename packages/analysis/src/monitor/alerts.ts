import type { PeriodFit } from '../fit/radar.js';
import { isoTime, round, signed } from '../units.js';
import { SERIES, type Series, type SeriesName, watchedSeries } from './series.js';
import type { AlertSettings } from './settings.js';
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
/** The latest fit alone must be past a limit by this many times more errors. */
const LONE_FIT_FACTOR = 3;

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

/** The present value, if it is significantly past the limit. */
function passedLevel(
  samples: Sample[],
  sinceIndex: number,
  limit: number,
  sigmas: number,
): { value: number; error: number; onsetMs: number } | null {
  const steady = steadied(samples);
  const isPast = ({ value, error }: { value: number; error: number }, times: number): boolean =>
    Math.abs(value) - times * sigmas * error > limit;
  const levels = PRESENT_FITS.map((count) => presentLevel(steady.slice(sinceIndex).slice(-count)));
  const passed = levels.find((level) => isPast(level, 1));
  if (passed && Math.sign(passed.value) * levels[0].value > limit) {
    return { ...passed, onsetMs: onsetOf(steady, Math.sign(passed.value), limit) };
  }
  // A gross fault must not wait for more fits, which may take months.
  const last = { value: samples[samples.length - 1].value, error: steady[steady.length - 1].error };
  return isPast(last, LONE_FIT_FACTOR)
    ? { ...last, onsetMs: onsetOf(samples, Math.sign(last.value), limit) }
    : null;
}

function seriesAlerts(
  radar: string,
  { name, samples, hasLimit, stepTimes }: Series,
  settings: AlertSettings,
): Alert[] {
  const { label, unit, step, limit: limitName } = SERIES[name];
  const alert = (
    kind: Alert['kind'],
    timeMs: number,
    value: number,
    error: number,
    message: string,
  ): Alert => ({
    radar,
    kind,
    series: name,
    date: dateOf(timeMs),
    value: round(value, 4),
    error: round(error, 4),
    likelySolar: false,
    message,
  });
  const steps = findSteps(samples, settings[step], settings.stepSigmas);
  const caveat = name === 'flux' ? ' (without a flux table for that time, this may be the sun)' : '';
  const alerts = steps.flatMap(({ index, size, error }) => {
    const { timeMs } = samples[index];
    const message = `${label} changed by ${describe(name, size, error)} on ${dateOf(timeMs)}${caveat}`;
    return (stepTimes?.has(timeMs) ?? true) ? alert('step', timeMs, size, error, message) : [];
  });
  if (limitName === null || !hasLimit) return alerts;

  const limit = settings[limitName];
  const passed = passedLevel(samples, steps.at(-1)?.index ?? 0, limit, settings.sigmas);
  if (!passed) return alerts;
  const { value, error, onsetMs } = passed;
  const message = `${label} is ${describe(name, value, error)}, past ${limit}${unit} since ${dateOf(onsetMs)}`;
  return [alert('limit', onsetMs, value, error, message), ...alerts];
}

/** The limits and steps that one radar's fits show. */
export function radarAlerts(periods: readonly PeriodFit[], settings: AlertSettings): Alert[] {
  return watchedSeries(periods).flatMap((series) => seriesAlerts(periods[0].fit.radar, series, settings));
}
