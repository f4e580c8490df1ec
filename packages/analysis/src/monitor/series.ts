import { levelGroupsOf } from '../fit/estimates.js';
import type { PeriodFit } from '../fit/radar.js';
import { fitSurface, peakOf, type Surface } from '../fit/surface.js';
import type { EstimateName } from '../fit/types.js';
import { groupBy, median } from '../statistics.js';
import type { Sample } from './steps.js';

/** The series that are watched, with their names in words, their units, and the thresholds that apply. */
export const SERIES = {
  azimuthBias: { label: 'azimuth bias', unit: '°', limit: 'pointing', step: 'pointingStep' },
  elevationBias: { label: 'elevation bias', unit: '°', limit: 'pointing', step: 'pointingStep' },
  azimuthWidth: { label: 'azimuth width', unit: '°', limit: null, step: 'widthStep' },
  elevationWidth: { label: 'elevation width', unit: '°', limit: null, step: 'widthStep' },
  zdr: { label: 'solar ZDR', unit: ' dB', limit: 'zdrDb', step: 'zdrStepDb' },
  receiverBias: { label: 'receiver bias', unit: ' dB', limit: 'receiverDb', step: 'receiverStepDb' },
  flux: { label: 'measured flux', unit: ' dB', limit: null, step: 'receiverStepDb' },
} as const;

export type SeriesName = keyof typeof SERIES;

export interface Series {
  name: SeriesName;
  samples: Sample[];
  /** False for a level that is relative, or of a quantity or pulse width that is no longer in use. */
  hasLimit: boolean;
  /** If given, only steps at these samples count. */
  stepTimes?: Set<number>;
}

type Solved = PeriodFit & { surface: Surface };

function samplesOf(
  periods: Solved[],
  name: EstimateName,
  adjust?: (sample: Sample, period: Solved) => Sample,
): Sample[] {
  return periods.flatMap((period) => {
    const { start, [name]: value, [`${name}Error` as const]: error } = period.fit;
    if (value === null || error === null) return [];
    const sample = { timeMs: Date.parse(start), value, error };
    return adjust ? adjust(sample, period) : sample;
  });
}

/** Widths as the radar's usual rays see them, so that a change in the mix of rays is no change of the radar. */
function widthSamples(periods: Solved[], axis: 'azimuth' | 'elevation'): Sample[] {
  return samplesOf(periods, `${axis}Width`, (sample, { surface }) => ({
    ...sample,
    value: surface.widths[axis],
  }));
}

/**
 * One series for each quantity and pulse width, whose levels cannot be compared. Free widths double a
 * level's noise, so levels are watched with the widths held at their median.
 */
function levelSeries(periods: Solved[], name: 'receiverBias' | 'flux'): Series[] {
  const usual = (axis: 'azimuth' | 'elevation'): number =>
    median(periods.map(({ surface }) => surface.widths[axis]));
  const widths = { azimuth: usual('azimuth'), elevation: usual('elevation') };
  const leadOf = ({ surface }: Solved): number => levelGroupsOf(surface)[0][0].group;
  const withHeldWidths = (sample: Sample, period: Solved): Sample => {
    const held = fitSurface(period.surface.points, widths, period.surface.x);
    if (typeof held === 'string') return sample;
    const peak = peakOf(held, leadOf(period));
    return {
      ...sample,
      value: sample.value + peak.value - (period.fit.peakPower as number),
      error: peak.error,
    };
  };
  const latest = periods.findLast(({ fit }) => fit[name] !== null);
  return [...groupBy(periods, leadOf).values()].map((alike) => ({
    name,
    samples: samplesOf(alike, name, withHeldWidths),
    hasLimit: latest?.fit.calibration === 'absolute' && alike.includes(latest),
  }));
}

export function watchedSeries(all: readonly PeriodFit[]): Series[] {
  const periods = all.filter((period): period is Solved => period.surface !== null);
  const plain = (name: SeriesName, samples = samplesOf(periods, name)): Series => ({
    name,
    samples,
    hasLimit: true,
  });
  // The measured flux is watched only where no table takes the sun's own changes out of it.
  const unscaled = new Set(
    periods.filter(({ fit }) => !fit.fluxScaled).map(({ fit }) => Date.parse(fit.start)),
  );
  const fluxes = unscaled.size > 0 ? levelSeries(periods, 'flux') : [];
  return [
    plain('azimuthBias'),
    plain('elevationBias'),
    plain('azimuthWidth', widthSamples(periods, 'azimuth')),
    plain('elevationWidth', widthSamples(periods, 'elevation')),
    plain('zdr'),
    ...levelSeries(periods, 'receiverBias'),
    ...fluxes.map((series) => ({ ...series, stepTimes: unscaled })),
  ].filter(({ samples }) => samples.length > 0);
}
