// What all plots share: a size, a title, a legend, colours, and marks that stay cheap at thousands of points.

import * as Plot from '@observablehq/plot';

export const WIDTH = 480;
export const MARGIN = { left: 62, right: 16, top: 58, bottom: 42 };

// From Okabe and Ito's palette, which colour-blind readers can tell apart.
export const INK = '#1c2430';
export const BLUE = '#0072b2';
export const ORANGE = '#e69f00';
export const RED = '#d55e00';
export const GREY = '#9aa3ad';

const SVG = 'http://www.w3.org/2000/svg';
const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
/** The mean advance of a character in the legend. */
const CHARACTER_WIDTH = 6.3;

export type Pair = [number, number];

export interface LegendEntry {
  symbol: '●' | '×' | '—' | '- -';
  colour: string;
  label: string;
}

export interface Figure extends Omit<Plot.PlotOptions, 'legend'> {
  title: string;
  legend?: LegendEntry[];
}

let document: Document;

export function useDocument(given: Document): void {
  document = given;
}

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const node = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, String(value));
  // As a text node, so that a radar's name can never be markup.
  if (text) node.append(document.createTextNode(text));
  return node;
}

/** Many small shapes as one path: an element for each would make pages slow to build and to show. */
function batch<Item>(
  items: readonly Item[],
  draw: (item: Item, x: (v: number) => string, y: (v: number) => string) => string,
  style: Record<string, string | number>,
): Plot.RenderFunction {
  return (_index, scales) => {
    const [x, y] = [scales.x, scales.y].map(
      (scale) =>
        (value: number): string =>
          scale?.(value).toFixed(1),
    );
    return element('path', { d: items.map((item) => draw(item, x, y)).join(''), fill: 'none', ...style });
  };
}

export function dots(
  points: readonly Pair[],
  colour: string,
  size: number,
  opacity = 1,
): Plot.RenderFunction {
  const style = {
    stroke: colour,
    'stroke-width': size,
    'stroke-linecap': 'round',
    'stroke-opacity': opacity,
  };
  return batch(points, (point, x, y) => `M${x(point[0])} ${y(point[1])}h.01`, style);
}

export function crosses(points: readonly Pair[], colour: string): Plot.RenderFunction {
  return batch(points, (point, x, y) => `M${x(point[0])} ${y(point[1])}m-2-2l4 4m0-4l-4 4`, {
    stroke: colour,
  });
}

export function errorBars(
  points: readonly { at: number; value: number; error: number }[],
  colour: string,
): Plot.RenderFunction {
  const style = { stroke: colour, 'stroke-opacity': 0.45 };
  return batch(
    points,
    ({ at, value, error }, x, y) => `M${x(at)} ${y(value - error)}V${y(value + error)}`,
    style,
  );
}

/** The range of some values with a little room, and at least `leastSpan` wide. */
export function domainOf(values: readonly number[], leastSpan: number): Pair {
  const low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  const high = values.reduce((a, b) => Math.max(a, b), values[0] ?? 0);
  const half = 0.54 * Math.max(high - low, leastSpan);
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}

function legendOf(entries: LegendEntry[]): SVGElement[] {
  let left = MARGIN.left;
  return entries.flatMap(({ symbol, colour, label }) => {
    const symbolWidth = symbol === '●' || symbol === '×' ? 13 : 18;
    const at = { y: 44, 'text-anchor': 'start', 'font-size': 11.5 };
    const nodes = [
      element('text', { ...at, x: left, fill: colour }, symbol),
      element('text', { ...at, x: left + symbolWidth }, label),
    ];
    left += symbolWidth + CHARACTER_WIDTH * label.length + 12;
    return nodes;
  });
}

export function drawFigure({ title, legend = [], x, y, marks = [], ...options }: Figure): SVGElement {
  const svg = Plot.plot({
    document,
    width: WIDTH,
    height: 290,
    marginLeft: MARGIN.left,
    marginRight: MARGIN.right,
    marginTop: MARGIN.top,
    marginBottom: MARGIN.bottom,
    x: { labelAnchor: 'center', labelArrow: 'none', labelOffset: 36, grid: true, ...x },
    y: { labelAnchor: 'center', labelArrow: 'none', labelOffset: 58, grid: true, ...y },
    marks: [...marks, Plot.frame({ stroke: GREY })],
    ...options,
  }) as SVGElement;
  const attributes = { xmlns: SVG, role: 'img', color: INK, 'font-family': FONT, 'font-size': 12 };
  for (const [key, value] of Object.entries(attributes)) svg.setAttribute(key, String(value));
  const shortTitle = title.length > 52 ? `…${title.slice(-51).replace(/^[\udc00-\udfff]/, '')}` : title;
  svg.prepend(element('title', {}, title), element('rect', { width: '100%', height: '100%', fill: 'white' }));
  svg.append(
    element(
      'text',
      { x: MARGIN.left, y: 22, 'text-anchor': 'start', 'font-size': 14, 'font-weight': 600 },
      shortTitle,
    ),
    ...legendOf(legend),
  );
  return svg;
}

/** An SVG document. Browsers serialise a no-break space as an entity that XML lacks. */
export function toSvg(svg: SVGElement): string {
  return svg.outerHTML
    .replace(/<[^>]+>/g, (tag) => tag.replace(/(\.\d\d)\d{3,}/g, '$1'))
    .replaceAll('&nbsp;', '&#160;');
}

export function figure(options: Figure): string {
  return toSvg(drawFigure(options));
}

/** Figures of one size, one below the other. */
export function stackedFigures(figures: Figure[], height: number): string {
  const size = { width: WIDTH, height: height * figures.length };
  const svg = element('svg', { xmlns: SVG, ...size, viewBox: `0 0 ${size.width} ${size.height}` });
  figures.forEach((options, i) => {
    const panel = drawFigure({ ...options, height });
    panel.setAttribute('y', String(i * height));
    panel.querySelector('style')?.remove();
    svg.append(panel);
  });
  return toSvg(svg);
}

/** Text in a corner of the frame, legible over whatever lies there. */
export function cornerNote(lines: string[], corner: 'top-left' | 'bottom-left'): Plot.Markish {
  const dy = corner === 'top-left' ? 8 : -8;
  return Plot.text([lines.join('\n')], {
    frameAnchor: corner,
    dx: 8,
    dy,
    lineHeight: 1.3,
    fill: INK,
    stroke: 'white',
    strokeWidth: 4,
  });
}
