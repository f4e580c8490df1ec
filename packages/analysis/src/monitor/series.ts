// From a radar's fits to the series that are watched.

import type { PeriodFit, SteadyValues } from '../fit/period-fit.js';
import { EARTH_DEGREES_PER_S } from '../fit/timing.js';
import type { OkFit } from '../fit/types.js';
import { groupBy } from '../statistics.js';
import type { SeriesName } from './quantities.js';
import type { Sample } from './samples.js';

export interface Series {
  name: SeriesName;
  samples: Sample[];
  /** False for a level that is relative, or of a quantity or pulse width that is no longer in use. */
  hasLimit: boolean;
  /** If given, only steps at these samples count. */
  stepTimes?: Set<number>;
  /** The part of the latest samples' error that they have in common, and that no mean of them removes. */
  systematicError?: number;
  /** Beside the azimuth bias: the elevation bias at sunrise minus at sunset, where both were seen. */
  elevationSplits?: Pick<Sample, 'timeMs' | 'value'>[];
}

interface Solved {
  fit: OkFit;
  steady: SteadyValues;
  timeMs: number;
  endMs: number;
}

function samplesOf(periods: Solved[], name: SeriesName): Sample[] {
  return periods.flatMap(({ fit, timeMs, endMs }) => {
    const [value, error] = [fit[name], fit[`${name}Error`]];
    return value === null || error === null ? [] : { timeMs, endMs, value, error };
  });
}

/** Guessed times are off alike every day. The sun moves no further than the Earth turns within their bound. */
function pointingSeries(periods: Solved[], name: 'azimuthBias' | 'elevationBias'): Series {
  const latest = periods.at(-1)?.fit;
  const turn = EARTH_DEGREES_PER_S * (latest?.timeErrorS ?? 0);
  // A uniform distribution's standard deviation is its bound over √3.
  const systematicError = Math.min(turn / Math.sqrt(3), latest?.[`${name}Error`] ?? 0);
  return { name, samples: samplesOf(periods, name), hasLimit: true, systematicError };
}

/** One series for each quantity and pulse width, whose levels cannot be compared. */
function levelSeries(periods: Solved[], name: 'receiverBias' | 'flux'): Series[] {
  const latest = periods.findLast(({ fit }) => fit[name] !== null);
  return [...groupBy(periods, ({ steady }) => steady.group).values()].map((alike) => ({
    name,
    samples: samplesOf(alike, name),
    hasLimit: latest?.fit.calibration === 'absolute' && alike.includes(latest),
  }));
}

export function watchedSeries(all: readonly PeriodFit[]): Series[] {
  const periods = all.flatMap(({ fit, steady }) =>
    fit.status === 'ok' && steady
      ? { fit, steady, timeMs: Date.parse(fit.start), endMs: Date.parse(fit.end) }
      : [],
  );
  const plain = (name: SeriesName): Series => ({ name, samples: samplesOf(periods, name), hasLimit: true });
  const elevationSplits = periods.flatMap(({ timeMs, fit: { elevationRiseMinusSet: value } }) =>
    value == null ? [] : { timeMs, value },
  );
  // A step in the measured flux counts only where no table takes the sun's own changes out of it.
  const stepTimes = new Set(periods.filter(({ fit }) => !fit.fluxScaled).map(({ timeMs }) => timeMs));
  return [
    { ...pointingSeries(periods, 'azimuthBias'), elevationSplits },
    pointingSeries(periods, 'elevationBias'),
    plain('azimuthWidth'),
    plain('elevationWidth'),
    plain('zdr'),
    ...levelSeries(periods, 'receiverBias'),
    ...levelSeries(periods, 'flux').map((series) => ({ ...series, stepTimes })),
  ].filter(({ samples }) => samples.length > 0);
}
