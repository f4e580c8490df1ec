// Figures 3 and 4 of Huuskonen et al. (2016).

import {
  type Fit,
  isoTime,
  type PeriodFit,
  type Point,
  quantile,
  signed,
  thin,
  type Widths,
} from '@sunhit/analysis';
import { selectionBox } from '@sunhit/analysis/fitting';
import { figure, type LegendEntry, MARGIN, WIDTH } from './figure.js';
import { cornerNote, crosses, dots, horizontals, line, type Mark, rectangle, verticals } from './marks.js';
import { DASHED, GREY, INK, RED } from './svg.js';
import { type Pair, rangeOf } from './ticks.js';

const MAX_DOTS = 4000;

/** The paper's four classes, in colours that also run from dark to light. */
const POWER_CLASSES = [
  { belowDb: 1, colour: '#2d1160', label: '≤ 1 dB' },
  { belowDb: 3, colour: '#2c72b8', label: '1–3 dB' },
  { belowDb: 7, colour: '#3fb98a', label: '3–7 dB' },
  { belowDb: Number.POSITIVE_INFINITY, colour: '#f0b400', label: '> 7 dB below peak' },
];
export const REJECTED: LegendEntry = { symbol: '×', colour: GREY, label: 'rejected' };

/** The first and the last day. */
export function daysOf({ start, end }: Pick<Fit, 'start' | 'end'>): string {
  const [first, last] = [start.slice(0, 10), isoTime(Date.parse(end) - 1).slice(0, 10)];
  return first === last ? first : `${first} to ${last}`;
}

export function splitByUse({ points, surface }: PeriodFit): {
  used: readonly Point[];
  rejected: readonly Point[];
} {
  const used = new Set(surface?.points ?? points);
  const shown = thin(points, MAX_DOTS);
  return {
    used: shown.filter((point) => used.has(point)),
    rejected: shown.filter((point) => !used.has(point)),
  };
}

export function dotSize(count: number): number {
  return count > 1500 ? 3.2 : count > 300 ? 4.5 : 6;
}

/** The half-power ellipse, times `scale`. */
function ellipse([x, y]: Pair, widths: Widths, scale: number): Pair[] {
  return Array.from({ length: 73 }, (_, i) => [
    x + (scale * widths.azimuth * Math.cos((i * Math.PI) / 36)) / 2,
    y + (scale * widths.elevation * Math.sin((i * Math.PI) / 36)) / 2,
  ]);
}

function fitMarks({ fit, points, surface }: PeriodFit, clamp: (point: Pair) => Pair): Mark[] {
  if (!surface) return [cornerNote([`No fit: ${fit.status}`], 'top-left')];
  // The paper selects by its box. The robust method has none, so the box is that of the hits it kept.
  const kept = surface.points;
  const box =
    fit.method === 'paper'
      ? selectionBox(points)
      : { x: rangeOf(kept.map(({ x }) => x)), y: rangeOf(kept.map(({ y }) => y)) };
  const [low, high] = [0, 1].map((end) => clamp([box.x[end], box.y[end]]));
  const bias = (value: number, error: number | null): string =>
    `${signed(value, 3)} ± ${Math.max(error ?? 0, 0.001).toFixed(3)}°`;
  const [x, y] = [fit.azimuthBias ?? surface.x, fit.elevationBias ?? surface.y];
  const widths = {
    azimuth: fit.azimuthWidth ?? surface.widths.azimuth,
    elevation: fit.elevationWidth ?? surface.widths.elevation,
  };
  return [
    rectangle([low[0], high[0]], [low[1], high[1]], { stroke: GREY }),
    verticals([x], { stroke: RED }),
    horizontals([y], { stroke: RED }),
    line(ellipse([x, y], widths, 1), { stroke: INK, 'stroke-width': 1.4 }),
    line(ellipse([x, y], widths, 2), { stroke: INK, ...DASHED }),
    cornerNote(
      [`Azimuth bias ${bias(x, fit.azimuthBiasError)}`, `Elevation bias ${bias(y, fit.elevationBiasError)}`],
      'top-left',
    ),
    cornerNote(
      [
        `Widths ${widths.azimuth.toFixed(2)}° × ${widths.elevation.toFixed(2)}°${fit.widthSource === 'fitted' ? '' : ' (fixed)'}`,
        `${fit.used} of ${fit.hits} hits used`,
      ],
      'bottom-left',
    ),
  ];
}

export function hitsPlot(period: PeriodFit): string {
  const { fit, points, surface } = period;
  const { used, rejected } = splitByUse(period);
  // A square that holds the sun and the beam; without a fit, every hit.
  const centre = surface ? [surface.x / 2, surface.y / 2] : [0, 0];
  const reach = surface
    ? 1.6 * Math.max(surface.widths.azimuth, surface.widths.elevation) + Math.max(...centre.map(Math.abs))
    : 1.05 * Math.max(2, ...used.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)]));
  const clamp = (point: Pair): Pair =>
    point.map((value, i) => Math.max(centre[i] - reach, Math.min(centre[i] + reach, value))) as Pair;
  const places = (some: readonly Point[]): Pair[] =>
    some
      .map(({ x, y }): Pair => [x, y])
      .filter((place) => place.every((value, i) => Math.abs(value - centre[i]) < reach));

  const highest = quantile(
    points.map(({ power }) => power),
    0.98,
  );
  const classOf = ({ power, group }: Point): number =>
    POWER_CLASSES.findIndex(({ belowDb }) => (surface?.peaks.get(group) ?? highest) - power <= belowDb);
  const classes = POWER_CLASSES.map(({ colour }, i) =>
    dots(places(used.filter((point) => classOf(point) === i)), colour, dotSize(used.length)),
  );
  return figure({
    title: `${fit.radar}: hits, ${daysOf(fit)}`,
    height: WIDTH - MARGIN.left - MARGIN.right + MARGIN.top + MARGIN.bottom,
    legend: [
      ...POWER_CLASSES.map(({ colour, label }): LegendEntry => ({ symbol: '●', colour, label })),
      REJECTED,
    ],
    x: { domain: [centre[0] - reach, centre[0] + reach], label: 'Azimuth offset from the sun (°)', ticks: 8 },
    y: {
      domain: [centre[1] - reach, centre[1] + reach],
      label: 'Elevation offset from the sun (°)',
      ticks: 8,
    },
    marks: [crosses(places(rejected), GREY), ...classes.reverse(), ...fitMarks(period, clamp)],
  });
}
