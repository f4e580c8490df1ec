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

/** Free widths double a level's noise, so levels are watched with the widths held at their median. */
function levelSamples(periods: Solved[], name: 'receiverBias' | 'flux'): Sample[] {
  const usual = (axis: 'azimuth' | 'elevation'): number =>
    median(periods.map(({ surface }) => surface.widths[axis]));
  const widths = { azimuth: usual('azimuth'), elevation: usual('elevation') };
  const leadOf = ({ surface }: Solved): number => levelGroupsOf(surface)[0][0].group;
  // Levels of different quantities or pulse widths cannot be compared.
  const [alike = []] = [...groupBy(periods, leadOf).values()].sort((a, b) => b.length - a.length);
  return samplesOf(alike, name, (sample, period) => {
    const held = fitSurface(period.surface.points, widths, period.surface.x);
    if (typeof held === 'string') return sample;
    const peak = peakOf(held, leadOf(period));
    return {
      ...sample,
      value: sample.value + peak.value - (period.fit.peakPower as number),
      error: peak.error,
    };
  });
}

/** The measured flux is watched only where no table takes the sun's own changes out of it. */
export function watchedSeries(all: readonly PeriodFit[]): Record<SeriesName, Sample[]> {
  const periods = all.filter((period): period is Solved => period.surface !== null);
  const receiverBias = levelSamples(periods, 'receiverBias');
  return {
    azimuthBias: samplesOf(periods, 'azimuthBias'),
    elevationBias: samplesOf(periods, 'elevationBias'),
    azimuthWidth: widthSamples(periods, 'azimuth'),
    elevationWidth: widthSamples(periods, 'elevation'),
    zdr: samplesOf(periods, 'zdr'),
    receiverBias,
    flux: receiverBias.length > 0 ? [] : levelSamples(periods, 'flux'),
  };
}
