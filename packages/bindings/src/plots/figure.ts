// What all plots with two axes share: a size, a title, a legend, a frame and a grid.

import { type Frame, frameOf, horizontals, type Mark, verticals } from './marks.js';
import { element, FAINT, GREY, path, shortened, svgDocument, text, textWidth } from './svg.js';
import { numberTicks, type Pair, type Tick } from './ticks.js';

export const WIDTH = 480;
export const MARGIN = { left: 62, right: 16, top: 58, bottom: 42 };
const HEIGHT = 290;
const LEGEND_FONT_SIZE = 11.5;
const LONGEST_TITLE = 50;
const USUAL_TICKS = 6;

export interface LegendEntry {
  symbol: '●' | '×' | '—' | '- -';
  colour: string;
  label: string;
}

export interface Axis {
  domain: Pair;
  label?: string;
  /** The ticks, or about how many. */
  ticks?: number | Tick[];
}

export interface Figure {
  title: string;
  legend?: LegendEntry[];
  x: Axis;
  y: Axis;
  /** Later ones lie on top. */
  marks: Mark[];
  width?: number;
  height?: number;
}

function legendOf(entries: LegendEntry[]): string {
  let left = MARGIN.left;
  const items = entries.map(({ symbol, colour, label }) => {
    const symbolWidth = symbol === '●' || symbol === '×' ? 13 : 18;
    const item = text(left, 44, symbol, { fill: colour }) + text(left + symbolWidth, 44, label);
    left += symbolWidth + textWidth(label, LEGEND_FONT_SIZE) + 10;
    return item;
  });
  return element('g', { 'font-size': LEGEND_FONT_SIZE }, items.join(''));
}

function ticksOf({ domain, ticks = USUAL_TICKS }: Axis): Tick[] {
  return typeof ticks === 'number' ? numberTicks(domain, ticks) : ticks;
}

/** The grid, and the labels of both axes. */
function axesOf(frame: Frame, x: Axis, y: Axis): string {
  const { left, right, top, bottom } = frame;
  const [across, up] = [ticksOf(x), ticksOf(y)];
  const places = (ticks: Tick[]): number[] => ticks.map(({ at }) => at);
  const grid = [verticals(places(across), { stroke: FAINT }), horizontals(places(up), { stroke: FAINT })];
  const under = across.map(
    ({ at, label, below }) =>
      text(frame.x(at), bottom + 17, label) + (below ? text(frame.x(at), bottom + 31, below) : ''),
  );
  if (x.label) under.push(text((left + right) / 2, bottom + 35, x.label));
  if (y.label) under.push(text(-(top + bottom) / 2, 14, y.label, { transform: 'rotate(-90)' }));
  const beside = up.map(({ at, label }) => text(left - 6, frame.y(at) + 4, label));
  return (
    grid.map((mark) => mark(frame)).join('') +
    element('g', { 'text-anchor': 'middle' }, under.join('')) +
    element('g', { 'text-anchor': 'end' }, beside.join(''))
  );
}

function drawFigure({ title, legend = [], x, y, marks, width = WIDTH, height = HEIGHT }: Figure): string {
  const { left, top } = MARGIN;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const frame = frameOf({ left, right, top, bottom }, x.domain, y.domain);
  return (
    text(left, 22, shortened(title, LONGEST_TITLE), { 'font-size': 14, 'font-weight': 600 }) +
    legendOf(legend) +
    axesOf(frame, x, y) +
    marks.map((mark) => mark(frame)).join('') +
    path(`M${left} ${top}H${right}V${bottom}H${left}z`, { stroke: GREY })
  );
}

/** An SVG document. */
export function figure(options: Figure): string {
  return svgDocument(options.title, options.width ?? WIDTH, options.height ?? HEIGHT, drawFigure(options));
}

/** An SVG document of figures of the usual size, one below the other. */
export function stackedFigures(figures: Figure[]): string {
  const panels = figures.map((options, i) =>
    element('g', { transform: `translate(0 ${i * HEIGHT})` }, drawFigure(options)),
  );
  return svgDocument(figures[0].title, WIDTH, HEIGHT * figures.length, panels.join(''));
}
