// Lists of angles that older files give as one text.

import { wrap180 } from '@sunhit/analysis';

const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;

/** In one pass. Plain decimal numbers are read in place, which is faster than `parseFloat` on slices. */
function parseAfresh(text: string): number[] {
  const values: number[] = [];
  let first: number | undefined;
  for (let at = 0; at < text.length || first !== undefined; at++) {
    const start = at;
    const isNegative = at < text.length && text.charCodeAt(at) === MINUS;
    let digits = 0;
    let scale = 0;
    let isPlain = true;
    let code = COMMA;
    for (at += isNegative ? 1 : 0; at < text.length; at++) {
      code = text.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) {
        digits = 10 * digits + code - ZERO;
        scale *= 10;
      } else if (code === COMMA || code === COLON) break;
      else if (code === POINT && scale === 0) scale = 1;
      else isPlain = false;
    }
    const value =
      isPlain && at > start
        ? (isNegative ? -digits : digits) / (scale || 1)
        : Number.parseFloat(text.slice(start, at));
    if (code === COLON) first ??= value;
    else {
      values.push(first === undefined ? value : first + wrap180(value - first) / 2);
      first = undefined;
    }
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
