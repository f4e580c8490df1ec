import { DAY_MS, type EstimateName, type Fit, thin } from '@sunhit/analysis';
import { figure, type LegendEntry } from './figure.js';
import { cornerNote, dots, errorBars, horizontals, line, verticals } from './marks.js';
import { BLUE, DASHED, INK, ORANGE, RED } from './svg.js';
import { domainOf, type Pair, timeTicks } from './ticks.js';

export type Plotted = EstimateName | 'azimuthRiseMinusSet' | 'elevationRiseMinusSet';

const MAX_FITS = 2500;

/** A title, a unit, and the least range of the axis, so that noise does not look like drama. */
const AXES: Record<Plotted, [title: string, unit: string, leastSpan: number]> = {
  azimuthBias: ['azimuth bias', '°', 0.2],
  elevationBias: ['elevation bias', '°', 0.2],
  azimuthBiasV: ['azimuth bias of V', '°', 0.2],
  elevationBiasV: ['elevation bias of V', '°', 0.2],
  azimuthWidth: ['azimuth width', '°', 0.3],
  elevationWidth: ['elevation width', '°', 0.3],
  peakPower: ['peak power', 'dBm/MHz', 2],
  zdr: ['solar ZDR', 'dB', 0.5],
  flux: ['solar flux', 'dB sfu', 2],
  receiverBias: ['receiver bias', 'dB', 2],
  azimuthRiseMinusSet: ['azimuth, sunrise − sunset', '°', 0.3],
  elevationRiseMinusSet: ['elevation, sunrise − sunset', '°', 0.3],
};

export interface SeriesMarks {
  /** The least and the greatest value that is allowed. */
  allowed?: Pair | null;
  /** Dates, YYYY-MM-DD. */
  steps?: string[];
}

function middleOf({ start, end }: Fit): number {
  return (Date.parse(start) + Date.parse(end)) / 2;
}

export function seriesPlot(
  all: readonly Fit[],
  name: Plotted,
  { allowed, steps = [] }: SeriesMarks = {},
): string {
  const [title, unit, leastSpan] = AXES[name];
  const fits = thin(all, MAX_FITS);
  // A width without an error was fixed, and says nothing of its period.
  const points = fits.flatMap((fit) => {
    const [value, error] = [fit[name], fit[`${name}Error`]];
    return value == null || error == null ? [] : { at: middleOf(fit), value, error };
  });
  const reference = fits.flatMap((fit): Pair[] =>
    name === 'flux' && fit.referenceFlux !== null ? [[middleOf(fit), fit.referenceFlux]] : [],
  );
  const limits = allowed ?? [];
  const values = [
    ...points.flatMap(({ value, error }) => [value - error, value + error]),
    ...reference.map(([, flux]) => flux),
    ...limits,
  ];
  const isRelative =
    (name === 'flux' || name === 'receiverBias') && all.some(({ calibration }) => calibration === 'relative');
  // ISO 8601 sorts as time does.
  const bounds = all.flatMap(({ start, end }) => [start, end]).sort();
  const span = domainOf([bounds[0], bounds[bounds.length - 1]].map(Date.parse), 4 * DAY_MS);

  const legend: LegendEntry[] = [{ symbol: '●', colour: BLUE, label: 'fit ± 1 standard error' }];
  if (reference.length > 0) legend.push({ symbol: '—', colour: ORANGE, label: 'DRAO' });
  if (limits.length > 0) legend.push({ symbol: '- -', colour: RED, label: 'limit' });
  if (steps.length > 0) legend.push({ symbol: '—', colour: INK, label: 'step' });
  return figure({
    title: `${all[0].radar}: ${title}${isRelative ? ', on an arbitrary scale' : ''}`,
    legend,
    x: { domain: span, ticks: timeTicks(span, 7) },
    y: {
      domain: domainOf(values, leastSpan),
      label: `${title[0].toUpperCase()}${title.slice(1)} (${unit})`,
      ticks: 6,
    },
    marks: [
      horizontals(limits, { stroke: RED, ...DASHED }),
      verticals(
        steps.map((date) => Date.parse(date)),
        { stroke: INK },
      ),
      errorBars(points, BLUE),
      dots(
        points.map(({ at, value }) => [at, value]),
        BLUE,
        points.length > 100 ? 3 : 5.5,
      ),
      line(reference, { stroke: ORANGE, 'stroke-width': 1.8 }),
      dots(reference.length < 30 ? reference : [], ORANGE, 5),
      cornerNote(points.length === 0 ? ['No estimates'] : [], 'top-left'),
    ],
  });
}
