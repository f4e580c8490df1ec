// Parsers for the values of options.

import { DAY_MS, dayOf, utcMs, type Widths } from '@sunhit/analysis';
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
  if (azimuth > 0 && elevation > 0 && rest.length === 0) return { azimuth, elevation };
  throw new InvalidArgumentError('Give two widths in degrees, as in 1.29,1.06.');
}

export function parseDay(text: string): number {
  const [year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text)?.slice(1).map(Number) ?? [];
  const timeMs = utcMs(year, month, day);
  if (Number.isNaN(timeMs)) throw new InvalidArgumentError('Give a day as YYYY-MM-DD.');
  return timeMs;
}

/** The start of a day, month or instant; with `isEnd`, the moment just after it, so that --to includes it. */
export function timeBound(isEnd: boolean): (text: string) => number {
  return (text) => {
    if (text === 'now') return Date.now();
    if (/^\d{1,4}d$/.test(text))
      return (dayOf(Date.now()) - Number.parseInt(text, 10) + Number(isEnd)) * DAY_MS;
    const [, year, month, day, hour, minute, second] =
      /^(\d{4})-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?Z?)?)?$/.exec(text) ?? [];
    const start = utcMs(
      Number(year),
      Number(month),
      Number(day ?? 1),
      Number(hour ?? 0),
      Number(minute ?? 0),
      Number(second ?? 0),
    );
    if (Number.isNaN(start))
      throw new InvalidArgumentError('Give 2024-03-31, 2024-03, 2024-03-31T12:00Z, 60d (days ago) or now.');
    if (!isEnd || hour) return start;
    return day ? start + DAY_MS : Date.UTC(Number(year), Number(month));
  };
}
