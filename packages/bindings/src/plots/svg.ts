// SVG as text. It needs no DOM, so plots can be drawn in any thread.

export type Attributes = Record<string, string | number | undefined>;

// From Okabe and Ito's palette, which colour-blind readers can tell apart.
export const INK = '#1c2430';
export const BLUE = '#0072b2';
export const ORANGE = '#e69f00';
export const RED = '#d55e00';
export const GREY = '#9aa3ad';
export const FAINT = '#e4e8ec';

export const DASHED = { 'stroke-dasharray': '5 4' };
/** A white edge, which keeps text legible over whatever lies under it. */
export const HALO = {
  stroke: 'white',
  'stroke-width': 3,
  'stroke-linejoin': 'round',
  'paint-order': 'stroke',
};

const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
/** The mean advance of a character, as a share of the font's size. */
const CHARACTER_WIDTH = 0.56;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for XML or HTML, within an element or in double quotes. Characters that XML forbids become U+FFFD. */
export function escapeText(content: string): string {
  return content.replace(/[&<>"\ufffe\uffff]|[^\P{Cc}\t\n]|\p{Cs}/gu, (mark) => ENTITIES[mark] ?? '\ufffd');
}

/** A tenth of a pixel is finer than any screen shows. */
export function pixel(value: number): number {
  return Math.round(10 * value) / 10;
}

/** `children` is markup. */
export function element(name: string, attributes: Attributes, children = ''): string {
  let markup = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    markup += ` ${key}="${typeof value === 'string' ? escapeText(value) : Math.round(100 * value) / 100}"`;
  }
  return children ? `${markup}>${children}</${name}>` : `${markup}/>`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element('text', { x: pixel(x), y: pixel(y), ...attributes }, escapeText(content));
}

/** A path without a fill, unless the attributes give one. Nothing, if it has no segment. */
export function path(d: string, attributes: Attributes): string {
  return d && element('path', { d, fill: 'none', ...attributes });
}

/** What a pointer shows while it rests on the parent element, and what a screen reader says of it. */
export function tooltip(content: string): string {
  return element('title', {}, escapeText(content));
}

/** An estimate, since there is no font to measure with. */
export function textWidth(content: string, fontSize: number): number {
  return CHARACTER_WIDTH * fontSize * content.length;
}

/** At most `length` characters. Names often differ only at their end, so the middle is left out. */
export function shortened(content: string, length: number): string {
  const characters = [...content];
  if (characters.length <= length) return content;
  const head = Math.floor((length - 1) / 2);
  return `${characters.slice(0, head).join('')}…${characters.slice(head + 1 - length).join('')}`;
}

/** A whole document on a white ground. One that holds links has the role `group`: an `img` has no parts. */
export function svgDocument(
  title: string,
  width: number,
  height: number,
  body: string,
  role = 'img',
): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { fill: INK, 'font-family': FONT, 'font-size': 12 };
  return element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', ...size, role, ...style },
    tooltip(title) + element('rect', { width, height, fill: 'white' }) + body,
  );
}
