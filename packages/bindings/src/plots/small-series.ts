// A series as small as a line of text is high, to stand beside its alert.

import { DAY_MS, isoTime, type Track, thin } from '@sunhit/analysis';
import { dots, frameOf, horizontals, rectangle, verticals } from './marks.js';
import { BLUE, element, GREY, RED, svgDocument, text } from './svg.js';
import { domainOf, numberTicks, type Pair } from './ticks.js';

export interface SmallSeries {
  title: string;
  track: Track;
  /** The values that are within the limit, if there is one. */
  allowed: Pair | null;
  /** The axis spans at least this. */
  leastSpan: number;
  /** The alert's day, and the end of the axis. */
  eventMs: number;
  endMs: number;
}

const [WIDTH, HEIGHT] = [200, 60];
const BOX = { left: 30, right: WIDTH - 3, top: 3, bottom: HEIGHT - 13 };
/** The axis starts this long before the alert's day. */
const LEAD_MS = 60 * DAY_MS;
/** The latest fits are all drawn; earlier ones are thinned to this many. */
const [LATEST_FITS, EARLIER_FITS] = [30, 150];

/** An SVG document. The limit is a band, and the alert's day a line. */
export function smallSeriesPlot({ title, track, allowed, leastSpan, eventMs, endMs }: SmallSeries): string {
  const all = Array.from(track.days, (day, i): Pair => [day * DAY_MS, track.values[i]]);
  const startMs = Math.min(eventMs, endMs - DAY_MS, Math.max(all[0][0], eventMs - LEAD_MS));
  const recent = all.filter(([timeMs]) => timeMs >= startMs);
  const points = [...thin(recent.slice(0, -LATEST_FITS), EARLIER_FITS), ...recent.slice(-LATEST_FITS)];
  const domain = domainOf([...points.map(([, value]) => value), ...(allowed ?? [])], leastSpan);
  const frame = frameOf(BOX, [startMs, endMs], domain);
  const marks = [
    ...(allowed ? [rectangle([startMs, endMs], allowed, { fill: '#e2f1ea' })] : []),
    horizontals(allowed ?? [], { stroke: GREY, 'stroke-width': 0.6, 'stroke-dasharray': '3 2' }),
    verticals([eventMs], { stroke: RED }),
    dots(points, BLUE, points.length > 40 ? 2.2 : 4),
  ];
  const day = (timeMs: number): string => isoTime(timeMs).slice(0, 10);
  const labels = [
    ...numberTicks(domain, 2.5).map(({ at, label }) => text(BOX.left - 3, frame.y(at) + 3, label)),
    text(BOX.left, HEIGHT - 2, day(startMs), { 'text-anchor': 'start' }),
    text(BOX.right, HEIGHT - 2, day(endMs - 1)),
  ];
  const style = { 'font-size': 9, 'text-anchor': 'end', fill: '#5a6675' };
  const body = marks.map((mark) => mark(frame)).join('') + element('g', style, labels.join(''));
  return svgDocument(title, WIDTH, HEIGHT, body);
}
