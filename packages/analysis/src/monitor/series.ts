// From a radar's fits to the series that are watched.

import type { PeriodFit, SteadyValues } from '../fit/period-fit.js';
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
    { ...plain('azimuthBias'), elevationSplits },
    plain('elevationBias'),
    plain('azimuthWidth'),
    plain('elevationWidth'),
    plain('zdr'),
    ...levelSeries(periods, 'receiverBias'),
    ...levelSeries(periods, 'flux').map((series) => ({ ...series, stepTimes })),
  ].filter(({ samples }) => samples.length > 0);
}
