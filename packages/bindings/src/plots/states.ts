// How a radar's state is shown. Each has a shape and a word of its own, so that colour is never the only sign.

import { path, pixel } from './svg.js';

/** In the order of urgency. Shapes are paths around the origin. */
export const STATES = {
  act: { label: 'act', sign: '▲', colour: '#c8380a', shape: 'm0-8l7.5 13h-15z' },
  watch: { label: 'watch', sign: '◆', colour: '#f0b400', shape: 'm0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z' },
  ok: { label: 'ok', sign: '●', colour: '#0072b2', shape: 'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z' },
  unknown: { label: 'no result', sign: '□', colour: 'white', shape: 'm-3.5-3.5h7v7h-7z' },
} as const;

export type State = keyof typeof STATES;

export const STATE_ORDER = Object.keys(STATES) as State[];

export function stateSymbol(state: State, x: number, y: number, scale = 1): string {
  const { colour, shape } = STATES[state];
  const style = { fill: colour, stroke: '#33404f', 'stroke-width': 0.8 };
  return path(shape, { ...style, transform: `translate(${pixel(x)} ${pixel(y)})scale(${scale})` });
}
