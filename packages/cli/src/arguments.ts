// Parsers for the values of options.

import { DAY_MS, type Widths } from '@sunhit/analysis';
import { TIME_FORMS, timeSpan } from '@sunhit/bindings/internal';
import { InvalidArgumentError } from 'commander';

export interface Shard {
  /** From 1. */
  number: number;
  count: number;
}

export function wholeNumber(least: number, greatest: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= greatest) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${greatest}.`);
  };
}

export function parseShard(text: string): Shard {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count && count <= 1e6) return { number, count };
  throw new InvalidArgumentError('Give I/N with I from 1 to N, as in 1/4.');
}

export function parseWidths(text: string): Widths {
  const [azimuth, elevation, ...rest] = text.split(',').map(Number);
  if (azimuth > 0 && elevation > 0 && Number.isFinite(azimuth + elevation) && rest.length === 0)
    return { azimuth, elevation };
  throw new InvalidArgumentError('Give two widths in degrees, with decimal points, as in 1.29,1.06.');
}

export function parseDay(text: string): number {
  const span = timeSpan(text);
  if (!span || span.startMs % DAY_MS !== 0) throw new InvalidArgumentError('Give a day, as in 2024-03-31.');
  return span.startMs;
}

/** The start of a day, month, year or instant; with `isEnd`, the moment just after it, so that --to includes it. */
export function timeBound(isEnd: boolean): (text: string) => number {
  return (text) => {
    const span = timeSpan(text);
    if (!span) throw new InvalidArgumentError(`Give ${TIME_FORMS}.`);
    return isEnd ? span.endMs : span.startMs;
  };
}
