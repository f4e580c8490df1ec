import { element, HALO, shortened, text, textWidth } from '../svg.js';
import type { Pair } from '../ticks.js';

export interface Labelled {
  name: string;
  at: Pair;
  /** Such a label is bold, and may cover the symbols of radars that are not urgent. */
  isUrgent: boolean;
}

type Box = [left: number, top: number, right: number, bottom: number];

const FONT_SIZE = 10.5;
const LONGEST_NAME = 14;
/** From a symbol's centre to its edge, and to its label. */
const [SYMBOL_RADIUS, GAP] = [5, 8];
/** Bold capitals, as radars' names often are, are wider than the mean character. */
const CAPITALS = 1.25;

function overlaps(a: Box, b: Box): boolean {
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

/** To the right, to the left, above and below. */
function placesFor([x, y]: Pair, width: number): Box[] {
  const corners = [
    [x + GAP, y - FONT_SIZE / 2],
    [x - GAP - width, y - FONT_SIZE / 2],
    [x - width / 2, y - GAP - FONT_SIZE],
    [x - width / 2, y + GAP],
  ];
  return corners.map(([left, top]) => [left, top, left + width, top + FONT_SIZE]);
}

/** Greedy placement, in the order given. A name that finds no free place is left out. */
export function placeLabels(all: Labelled[], named: Labelled[], [width, height]: Pair): string {
  const boxOf = ({ at: [x, y] }: Labelled): Box => [
    x - SYMBOL_RADIUS,
    y - SYMBOL_RADIUS,
    x + SYMBOL_RADIUS,
    y + SYMBOL_RADIUS,
  ];
  const longest = Math.min(LONGEST_NAME, Math.floor(width / (CAPITALS * textWidth('M', FONT_SIZE))));
  const symbols = all.map(boxOf);
  const taken = all.filter(({ isUrgent }) => isUrgent).map(boxOf);
  const labels = named.map(({ name, at, isUrgent }) => {
    const content = shortened(name, longest);
    const free = placesFor(at, CAPITALS * textWidth(content, FONT_SIZE))
      .filter(([left, top, right, bottom]) => left > 0 && top > 0 && right < width && bottom < height)
      .filter((place) => !taken.some((other) => overlaps(place, other)));
    const box =
      free.find((place) => !symbols.some((other) => overlaps(place, other))) ?? (isUrgent && free[0]);
    if (!box) return '';
    taken.push(box);
    return text((box[0] + box[2]) / 2, box[3] - 1.5, content, { 'font-weight': isUrgent ? 700 : undefined });
  });
  const style = { ...HALO, 'font-size': FONT_SIZE, 'text-anchor': 'middle', 'pointer-events': 'none' };
  return element('g', style, labels.join(''));
}
