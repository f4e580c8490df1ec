// Where in its file a record probably lies.

import type { Schedule } from './schedule.js';

/** The likely sizes of records, by waveform. A split cut's Doppler turn lacks the polarimetric moments. */
const WEIGHTS: Record<number, number | undefined> = { 1: 3, 2: 1 };
const OTHER_WEIGHT = 1.7;

/** Where each record starts, as far as is known. The first is always known. */
type Starts = readonly (number | undefined)[];

export interface Estimate {
  start: number;
  bytes: number;
  /** The nearest records whose starts are known. `above` is infinite if there is none. */
  below: number;
  above: number;
}

/** For each record, and for the end: the likely size of the records before it, on any scale. */
export function likelyOffsets({ cuts }: Schedule): number[] {
  const offsets = [0];
  for (const { plan, records } of cuts)
    for (let i = 0; i < records; i++)
      offsets.push(offsets[offsets.length - 1] + (WEIGHTS[plan.waveform] ?? OTHER_WEIGHT));
  return offsets;
}

export function lastKnown(starts: Starts, wanted: number): number {
  return starts.findLastIndex((start, place) => place <= wanted && start !== undefined);
}

/** Interpolates between the nearest known records. */
export function estimate(starts: Starts, offsets: number[], fileBytes: number, wanted: number): Estimate {
  const below = lastKnown(starts, wanted);
  const above = starts.findIndex((start, place) => place > wanted && start !== undefined);
  const from = starts[below] as number;
  const scaleTo = (place: number, position: number): number =>
    Math.abs((position - from) / (offsets[place] - offsets[below])) || 0;
  // The file's end is the pattern's only if all cuts were flown. If not, the records so far are the better guide.
  const scale =
    above < 0
      ? Math.max(scaleTo(offsets.length - 1, fileBytes), scaleTo(0, starts[0] as number))
      : scaleTo(above, starts[above] as number);
  return {
    start: Math.round(from + scale * (offsets[wanted] - offsets[below])),
    bytes: Math.ceil(scale * (offsets[wanted + 1] - offsets[wanted])),
    below,
    above: above < 0 ? Number.POSITIVE_INFINITY : above,
  };
}
