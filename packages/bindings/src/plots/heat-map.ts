// One quantity of all radars over time: a row for each radar.

import { DAY_MS, groupBy, median, type Track } from '@sunhit/analysis';
import { element, GREY, INK, path, pixel, shortened, svgDocument, text, tooltip } from './svg.js';
import { type Pair, timeTicks, withMinus } from './ticks.js';

export interface HeatRow {
  radar: string;
  href?: string;
  track: Track;
  /** How long each of the track's values holds. */
  periodDays: number;
  /** The value that is drawn as zero. */
  zero: number;
}

export interface HeatMap {
  title: string;
  /** The unit of the colour scale. */
  limit: number;
  span: Pair;
  rows: HeatRow[];
}

const WIDTH = 300;
const [LEFT, RIGHT, TOP] = [58, WIDTH - 6, 88];
const MOST_COLUMNS = 60;
const LONGEST_NAME = 8;
/** Pixels between the signs in a run of cells. */
const SIGN_SPACING = 9;

/** The bounds between the classes, in limits, and ColorBrewer's RdBu with a grey middle, since white is "no fit". */
const BOUNDS = [-3, -1, -0.5, 0.5, 1, 3];
const COLOURS = ['#2166ac', '#67a9cf', '#d1e5f0', '#ececec', '#fddbc7', '#ef8a62', '#b2182b'];
/** The classes past the limit carry their sign, so that they can be read without colour. */
const SIGNS: Record<number, [shape: string, colour: string]> = {
  0: ['m-2 0h4', 'white'],
  1: ['m-2 0h4', INK],
  5: ['m-2 0h4m-2-2v4', INK],
  6: ['m-2 0h4m-2-2v4', 'white'],
};

/** The class of each column's median; undefined without a value. */
function classesOf({ track, periodDays, zero }: HeatRow, { span, limit }: HeatMap): (number | undefined)[] {
  const columnMs = columnMsOf(span);
  const columnOf = (timeMs: number): number => Math.floor((timeMs - span[0]) / columnMs);
  const cells = Array.from(track.days).flatMap((day, i) => {
    const timeMs = day * DAY_MS;
    const [first, last] = [columnOf(timeMs), columnOf(Math.min(timeMs + periodDays * DAY_MS, span[1]) - 1)];
    return Array.from(
      { length: last - first + 1 },
      (_, step): Pair => [first + step, track.values[i] - zero],
    );
  });
  const columns = groupBy(cells, ([column]) => column);
  return Array.from({ length: columnOf(span[1] - 1) + 1 }, (_, column) => {
    const middle = median(columns.get(column)?.map(([, value]) => value) ?? []);
    return Number.isNaN(middle) ? undefined : BOUNDS.filter((bound) => middle > bound * limit).length;
  });
}

/** Whole days. */
export function columnMsOf([fromMs, toMs]: Pair): number {
  return DAY_MS * Math.ceil((toMs - fromMs) / DAY_MS / MOST_COLUMNS);
}

/** The cells of one class are one path, and so are their signs. */
class Cells {
  private readonly areas = COLOURS.map(() => '');
  private readonly signs = COLOURS.map(() => '');

  add(kind: number, left: number, right: number, top: number, height: number): void {
    this.areas[kind] += `M${pixel(left)} ${top}H${pixel(right)}v${height}H${pixel(left)}z`;
    const count = kind in SIGNS ? Math.max(1, Math.floor((right - left) / SIGN_SPACING)) : 0;
    for (let i = 0; i < count; i++)
      this.signs[kind] +=
        `M${pixel(left + ((i + 0.5) * (right - left)) / count)} ${top + height / 2}${SIGNS[kind][0]}`;
  }

  draw(): string {
    const areas = this.areas.map((d, kind) =>
      path(d, { fill: COLOURS[kind], 'shape-rendering': 'crispEdges' }),
    );
    return [...areas, ...this.signs.map((d, kind) => path(d, { stroke: SIGNS[kind]?.[1] }))].join('');
  }
}

function legend(cells: Cells, limit: number): string {
  const edge = (i: number): number => WIDTH - RIGHT + (i * (2 * RIGHT - WIDTH)) / COLOURS.length;
  for (const kind of COLOURS.keys()) cells.add(kind, edge(kind), edge(kind + 1), 27, 10);
  const bound = (limits: number): string => withMinus(String(Number((limits * limit).toPrecision(3))));
  return BOUNDS.map((limits, i) => text(edge(i + 1), 48, bound(limits), { 'font-size': 9 })).join('');
}

/** An SVG document. */
export function heatMapPlot(map: HeatMap): string {
  const { title, limit, span, rows } = map;
  const rowHeight = rows.length > 40 ? 11 : rows.length > 10 ? 14 : 20;
  const x = (timeMs: number): number =>
    LEFT + Math.min(1, (timeMs - span[0]) / (span[1] - span[0])) * (RIGHT - LEFT);
  const edge = (column: number): number => x(span[0] + column * columnMsOf(span));
  const cells = new Cells();
  const names = rows.map((entry, row) => {
    const { radar, href } = entry;
    const top = TOP + row * rowHeight;
    const classes = classesOf(entry, map);
    // Run-length encoding: neighbours of one class are one rectangle.
    for (let start = 0, end = 1; start < classes.length; end++) {
      const kind = classes[start];
      if (end < classes.length && classes[end] === kind) continue;
      if (kind !== undefined) cells.add(kind, edge(start), edge(end), top, rowHeight - 1);
      start = end;
    }
    const name = text(LEFT - 4, top + rowHeight / 2 + 3, shortened(radar, LONGEST_NAME));
    return element('a', { href, tabindex: href && -1 }, tooltip(radar) + name);
  });
  const ticks = timeTicks(span, 5).filter(({ at }) => x(at) < RIGHT - 10);
  const dates = ticks.map(
    ({ at, label, below }) => text(x(at), TOP - 8, label) + (below ? text(x(at), TOP - 20, below) : ''),
  );
  const scale = legend(cells, limit);
  const body =
    text(6, 17, title, { 'font-size': 12.5, 'font-weight': 600 }) +
    cells.draw() +
    path(ticks.map(({ at }) => `M${pixel(x(at))} ${TOP - 5}v4`).join(''), { stroke: GREY }) +
    element('g', { 'text-anchor': 'middle', 'font-size': 10 }, scale + dates.join('')) +
    element('g', { 'text-anchor': 'end', 'font-size': 9.5 }, names.join(''));
  return svgDocument(title, WIDTH, TOP + rows.length * rowHeight + 16, body, 'group');
}
