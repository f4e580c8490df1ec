// Figure 5 of Huuskonen et al. (2016).

import { ALERT_THRESHOLDS, type Fit, groupBy } from '@sunhit/analysis';
import { figure, type LegendEntry } from './figure.js';
import { crosses, dots, label, rectangle, verticals } from './marks.js';
import { BLUE, DASHED, RED, shortened } from './svg.js';
import type { Pair } from './ticks.js';

const DEFAULT_LIMIT: number = ALERT_THRESHOLDS.pointing[0];
/** Radars further off than this are drawn at the edge, or they would squeeze all others into a dot. */
const FARTHEST = 0.6;
const BIN = 0.05;
const MAX_LABELS = 10;
const HEIGHT = 400;
const LABELS = { azimuthBias: 'Azimuth bias (°)', elevationBias: 'Elevation bias (°)' };

export type Pointing = Pick<Fit, 'radar' | 'azimuthBias' | 'elevationBias'>;

function limitEntry(limit: number): LegendEntry {
  return { symbol: '- -', colour: RED, label: `± ${limit}°` };
}

/** Half the axis, in whole bins. */
function reachOf(biases: number[], limit: number): number {
  const farthest = Math.min(FARTHEST, Math.max(0, ...biases.map(Math.abs)));
  return BIN * (1 + Math.ceil(Math.max(1.5 * limit, farthest) / BIN));
}

function clamp(value: number, reach: number): number {
  return Math.max(BIN / 2 - reach, Math.min(reach - BIN / 2, value));
}

export function histogramPlot(
  fits: readonly Pointing[],
  name: keyof typeof LABELS,
  limit = DEFAULT_LIMIT,
): string {
  const biases = fits.flatMap((fit) => fit[name] ?? []);
  const reach = reachOf(biases, limit);
  const bins = [...groupBy(biases, (bias) => Math.floor(clamp(bias, reach) / BIN))].map(
    ([bin, { length }]) => ({ x1: bin * BIN, x2: (bin + 1) * BIN, count: length }),
  );
  const most = Math.max(2, ...bins.map(({ count }) => count));
  const isCut = biases.some((bias) => Math.abs(bias) > reach);
  return figure({
    title: `${LABELS[name].slice(0, -4)}: ${biases.filter((bias) => Math.abs(bias) <= limit).length} of ${biases.length} within ${limit}°`,
    height: HEIGHT,
    legend: [limitEntry(limit)],
    x: {
      domain: [-reach, reach],
      label: `${LABELS[name]}${isCut ? '; the end bars include all beyond' : ''}`,
      ticks: 7,
    },
    y: { domain: [0, 1.08 * most], label: 'Radars', ticks: Math.min(most, 6) },
    marks: [
      ...bins.map(({ x1, x2, count }) => rectangle([x1, x2], [0, count], { fill: BLUE, stroke: 'white' })),
      verticals([-limit, limit], { stroke: RED, ...DASHED }),
    ],
  });
}

export function networkPlot(fits: readonly Pointing[], limit = DEFAULT_LIMIT): string {
  const radars = fits.flatMap(({ radar, azimuthBias: x, elevationBias: y }) =>
    x === null || y === null ? [] : { radar, x, y, off: Math.max(Math.abs(x), Math.abs(y)) },
  );
  const reach = reachOf(
    radars.map(({ off }) => off),
    limit,
  );
  const place = ({ x, y }: { x: number; y: number }): Pair => [clamp(x, reach), clamp(y, reach)];
  const outside = radars.filter(({ off }) => off > limit).sort((a, b) => b.off - a.off);

  const labelled: Pair[] = [];
  const labels = outside.slice(0, MAX_LABELS).flatMap((radar) => {
    const [x, y] = place(radar);
    const isCrowded = (at: number): boolean =>
      labelled.some(
        (other) => Math.abs(other[0] - x) < 0.3 * reach && Math.abs(other[1] - at) < 0.08 * reach,
      );
    const side = [1, -1].find(
      (sign) => !isCrowded(y + 0.07 * reach * sign) && y + 0.1 * reach * sign < reach,
    );
    if (side === undefined) return [];
    labelled.push([x, y + 0.07 * reach * side]);
    const text =
      shortened(radar.radar, 18) +
      (radar.off > reach ? ` (${radar.x.toFixed(1)}°, ${radar.y.toFixed(1)}°)` : '');
    const textAnchor = x > 0.6 * reach ? 'end' : x < -0.6 * reach ? 'start' : 'middle';
    return label([x, y + 0.07 * reach * side], text, { 'text-anchor': textAnchor, 'font-size': 11 });
  });
  return figure({
    title: `Pointing of ${radars.length} ${radars.length === 1 ? 'radar' : 'radars'}`,
    height: HEIGHT,
    legend: [
      { symbol: '●', colour: BLUE, label: 'within' },
      { symbol: '×', colour: RED, label: 'outside' },
      limitEntry(limit),
    ],
    x: { domain: [-reach, reach], label: LABELS.azimuthBias, ticks: 7 },
    y: { domain: [-reach, reach], label: LABELS.elevationBias, ticks: 7 },
    marks: [
      rectangle([-limit, limit], [-limit, limit], { stroke: RED, ...DASHED }),
      dots(radars.filter(({ off }) => off <= limit).map(place), BLUE, 7, 0.8),
      crosses(outside.map(place), RED, 7),
      ...labels,
    ],
  });
}
