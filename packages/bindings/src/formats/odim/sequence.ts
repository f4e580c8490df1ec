// Lists of angles that older files give as one text.

import { wrap180 } from '@sunhit/analysis';

const [COMMA, COLON, MINUS, POINT, ZERO] = Array.from(',:-.0', (letter) => letter.charCodeAt(0));

/** A plain decimal number is read in place, which is faster than `parseFloat` on a slice. */
function parseNumber(text: string, start: number, end: number): number {
  let digits = 0;
  let scale = 0;
  const isNegative = text.charCodeAt(start) === MINUS;
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + code - ZERO;
      scale *= 10;
    } else if (code === POINT && scale === 0) scale = 1;
    else return Number.parseFloat(text.slice(start, end));
  }
  return end > start ? (isNegative ? -digits : digits) / (scale || 1) : Number.NaN;
}

function parseAfresh(text: string): number[] {
  const values: number[] = [];
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    let colon = 0;
    for (; end < text.length && text.charCodeAt(end) !== COMMA; end++)
      if (text.charCodeAt(end) === COLON) colon = end;
    const first = parseNumber(text, start, colon || end);
    values.push(colon ? first + wrap180(parseNumber(text, colon + 1, end) - first) / 2 : first);
  }
  return values;
}

/** The two texts last parsed: a sweep's elevations are asked for before its azimuths, and again after them. */
const recent = [0, 1].map(() => ({ text: '', values: [] as number[] }));

/** "a,b,…" or "start:stop,…", each pair reduced to its middle on the circle. The result is not to be changed. */
export function parseSequence(text: string): readonly number[] {
  const known = recent.find((each) => each.text === text);
  if (known) return known.values;
  recent.reverse()[0] = { text, values: parseAfresh(text) };
  return recent[0].values;
}
