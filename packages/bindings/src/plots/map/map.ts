// The network on a map that needs no connection.

import { RAD, type Site, wrap180 } from '@sunhit/analysis';
import { geoGraticule, geoPath } from 'd3-geo';
import { STATE_ORDER, STATES, type State, stateSymbol } from '../states.js';
import { element, GREY, HALO, INK, path, pixel, svgDocument, text, textWidth, tooltip } from '../svg.js';
import { numberTicks, type Pair } from '../ticks.js';
import { placeLabels } from './labels.js';
import { outlinesAround } from './outlines.js';
import { type Placed, regionsOf, type View, viewOf } from './regions.js';

export interface MappedRadar {
  radar: string;
  site: Site;
  state: State;
  /** Of the radar's page, if it has one. */
  href?: string;
}

const MAIN: Pair = [460, 340];
const INSET: Pair = [88, 72];
const INSET_GAP = 5;
const LEGEND_HEIGHT = 28;
const [SEA, LAND, BORDER] = ['#e3eef6', '#fbfaf6', '#a9b2bc'];
/** With more radars than this on a map, only those to act on are named, and the others are drawn smaller. */
const MOST_NAMES = 45;

function scaleBar({ kmPerPixel }: View, [width, height]: Pair): string {
  if (kmPerPixel === null) return '';
  const km = numberTicks([0, width * kmPerPixel], 7)[1].at;
  const bar = path(`M10 ${height - 12}v4h${pixel(km / kmPerPixel)}v-4`, { stroke: INK });
  return bar + text(13, height - 13, `${km} km`, { ...HALO, 'font-size': 10 });
}

/** Sea, land, and meridians and parallels every 5° or, on wide maps, every 30°. */
function ground({ projection, centre, radius }: View): string {
  const draw = geoPath(projection).digits(1);
  const step = radius > 45 * RAD ? 30 : 5;
  const graticule = geoGraticule().stepMinor([step, step]);
  return (
    path(draw({ type: 'Sphere' }) ?? '', { fill: SEA, stroke: GREY }) +
    path(outlinesAround(centre, radius, projection), {
      fill: LAND,
      stroke: BORDER,
      'stroke-width': 0.6,
      'stroke-linejoin': 'round',
    }) +
    path(draw(graticule()) ?? '', { stroke: BORDER, 'stroke-width': 0.4, 'stroke-opacity': 0.45 })
  );
}

/** `radars` are in the order of urgency. */
function panel(radars: readonly (MappedRadar & Placed)[], size: Pair): string {
  const places = radars.map(({ place }) => place);
  const view = viewOf(places, size, size === MAIN ? 24 : 12);
  const points = radars.map((radar) => ({
    ...radar,
    name: radar.radar,
    at: view.projection(radar.place) as Pair,
    isUrgent: radar.state === 'act',
  }));
  const isCrowded = points.length > MOST_NAMES;
  // The table of radars has the same links for the keyboard, without a stop at each symbol.
  const symbols = points.map(({ radar, state, at, href }) =>
    element(
      'a',
      { href, tabindex: href && -1 },
      tooltip(`${radar}: ${STATES[state].label}`) +
        stateSymbol(state, ...at, isCrowded && state !== 'act' ? 0.7 : 1),
    ),
  );
  const named = points.filter(({ isUrgent }) => isUrgent || !isCrowded);
  const scale = size === MAIN ? scaleBar(view, size) : '';
  return ground(view) + scale + symbols.reverse().join('') + placeLabels(points, named, size);
}

function legend(radars: readonly MappedRadar[], y: number): string {
  let left = 12;
  const entries = STATE_ORDER.map((state) => {
    const { length } = radars.filter((radar) => radar.state === state);
    if (length === 0) return '';
    const content = `${STATES[state].label} (${length})`;
    const entry = stateSymbol(state, left, y) + text(left + 12, y + 4, content);
    left += 34 + textWidth(content, 12);
    return entry;
  });
  return entries.join('');
}

/** An SVG document. There must be a radar. Within each state, earlier radars are the first to get their names. */
export function mapPlot(radars: readonly MappedRadar[]): string {
  const ranked = (some: readonly (MappedRadar & Placed)[]): (MappedRadar & Placed)[] =>
    STATE_ORDER.flatMap((state) => placed.filter((radar) => radar.state === state && some.includes(radar)));
  const placed = radars.map((radar) => ({
    ...radar,
    place: [wrap180(radar.site.longitude), radar.site.latitude] as Pair,
  }));
  const [main, ...far] = regionsOf(placed).map(ranked);
  const insets = far.map((region, i) =>
    element(
      'g',
      { transform: `translate(${i * (INSET[0] + INSET_GAP)} ${MAIN[1] + INSET_GAP})` },
      panel(region, INSET),
    ),
  );
  const bottom = MAIN[1] + (far.length > 0 ? INSET_GAP + INSET[1] : 0);
  const body = panel(main, MAIN) + insets.join('') + legend(radars, bottom + LEGEND_HEIGHT / 2 + 1);
  return svgDocument('The radars and their states', MAIN[0], bottom + LEGEND_HEIGHT, body, 'group');
}
