// What is drawn within a figure's frame. Many small shapes are one path: an element for each would
// make pages slow to build and to show.

import { type Attributes, element, HALO, path, pixel, text } from './svg.js';
import type { Pair } from './ticks.js';

/** The area of the data, in pixels, and the scales from values to pixels. */
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
  x(value: number): number;
  y(value: number): number;
}

export type Mark = (frame: Frame) => string;

export interface Measured {
  at: number;
  value: number;
  error: number;
}

const LINE_HEIGHT = 15.5;

export function frameOf(box: Omit<Frame, 'x' | 'y'>, [x0, x1]: Pair, [y0, y1]: Pair): Frame {
  const { left, right, top, bottom } = box;
  return {
    ...box,
    x: (value) => pixel(left + ((value - x0) / (x1 - x0)) * (right - left)),
    y: (value) => pixel(bottom + ((value - y0) / (y1 - y0)) * (top - bottom)),
  };
}

function repeated(points: readonly Pair[], shape: string, style: Attributes): Mark {
  return ({ x, y }) => path(points.map((point) => `M${x(point[0])} ${y(point[1])}${shape}`).join(''), style);
}

/** Each dot is a very short stroke with round ends. */
export function dots(points: readonly Pair[], colour: string, size: number, opacity = 1): Mark {
  const style = { 'stroke-width': size, 'stroke-linecap': 'round', 'stroke-opacity': opacity };
  return repeated(points, 'h.01', { stroke: colour, ...style });
}

export function crosses(points: readonly Pair[], colour: string, size = 4): Mark {
  const shape = `m${-size / 2} ${-size / 2}l${size} ${size}m0 ${-size}l${-size} ${size}`;
  return repeated(points, shape, { stroke: colour, 'stroke-width': size / 4 });
}

/** Bars end at the frame. */
export function errorBars(points: readonly Measured[], colour: string): Mark {
  return ({ x, y, top, bottom }) => {
    const bar = ({ at, value, error }: Measured): string =>
      `M${x(at)} ${Math.min(bottom, y(value - error))}V${Math.max(top, y(value + error))}`;
    return path(points.map(bar).join(''), { stroke: colour, 'stroke-opacity': 0.45 });
  };
}

/** Neighbours further apart in x than `longestGap` are not joined. */
export function line(
  points: readonly Pair[],
  style: Attributes,
  longestGap = Number.POSITIVE_INFINITY,
): Mark {
  return ({ x, y }) => {
    const segments = points.map(([at, value], i) =>
      i > 0 && at - points[i - 1][0] <= longestGap ? `L${x(at)} ${y(value)}` : `M${x(at)} ${y(value)}h.01`,
    );
    return path(segments.join(''), { 'stroke-linejoin': 'round', 'stroke-linecap': 'round', ...style });
  };
}

export function verticals(values: readonly number[], style: Attributes): Mark {
  return ({ x, top, bottom }) => path(values.map((value) => `M${x(value)} ${top}V${bottom}`).join(''), style);
}

export function horizontals(values: readonly number[], style: Attributes): Mark {
  return ({ y, left, right }) => path(values.map((value) => `M${left} ${y(value)}H${right}`).join(''), style);
}

export function rectangle([x0, x1]: Pair, [y0, y1]: Pair, style: Attributes): Mark {
  return ({ x, y }) => path(`M${x(x0)} ${y(y0)}H${x(x1)}V${y(y1)}H${x(x0)}z`, style);
}

export function label([at, value]: Pair, content: string, style: Attributes): Mark {
  return ({ x, y }) => text(x(at), y(value), content, { dy: '0.35em', ...HALO, ...style });
}

/** Lines of text in a corner of the frame. */
export function cornerNote(lines: string[], corner: 'top-left' | 'bottom-left'): Mark {
  return ({ left, top, bottom }) => {
    const first = corner === 'top-left' ? top + 18 : bottom - 9 - LINE_HEIGHT * (lines.length - 1);
    const rows = lines.map((content, i) => text(left + 8, first + i * LINE_HEIGHT, content));
    return element('g', HALO, rows.join(''));
  };
}
