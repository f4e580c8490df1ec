// Where an axis is labelled, and with what.

import { DAY_MS, dayOf } from '@sunhit/analysis';

export type Pair = [number, number];

export interface Tick {
  at: number;
  label: string;
  /** A second line: the year, where it is new. */
  below?: string;
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const DAY_STEPS = [1, 2, 7, 14];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600];
const MONTH_DAYS = 365.25 / 12;

/** With a true minus sign, which is as wide as a digit. */
export function withMinus(number: string): string {
  return number.replace('-', '−');
}

function multiples([low, high]: Pair, step: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** About `count` ticks, at steps of 1, 2 or 5 times a power of ten (Heckbert's "nice numbers"). */
export function numberTicks(domain: Pair, count: number): Tick[] {
  const rough = (domain[1] - domain[0]) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  // The bounds are the geometric means of neighbouring steps.
  const step = power * [1, 2, 5, 10][[2, 10, 50].filter((square) => (rough / power) ** 2 >= square).length];
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return multiples(domain, step).map((at) => ({ at, label: withMinus(at.toFixed(decimals)) }));
}

/** Ticks at UTC days, months or years, in steps so long that `count` of them span the domain. */
export function timeTicks([fromMs, toMs]: Pair, count: number): Tick[] {
  const days = (toMs - fromMs) / DAY_MS / count;
  const dayStep = DAY_STEPS.find((step) => step >= days);
  const monthStep =
    MONTH_STEPS.find((step) => step * MONTH_DAYS >= days) ?? MONTH_STEPS[MONTH_STEPS.length - 1];
  const monthOf = (date: Date): number => 12 * date.getUTCFullYear() + date.getUTCMonth();
  const times = dayStep
    ? multiples([dayOf(fromMs), dayOf(toMs)], dayStep).map((day) => day * DAY_MS)
    : multiples([monthOf(new Date(fromMs)), monthOf(new Date(toMs))], monthStep).map((month) =>
        Date.UTC(Math.floor(month / 12), month % 12),
      );
  const dates = times.filter((at) => at >= fromMs).map((at) => new Date(at));
  return dates.map((date, i) => {
    const [at, year, month] = [date.getTime(), date.getUTCFullYear(), MONTHS[date.getUTCMonth()]];
    if (!dayStep && monthStep >= 12) return { at, label: String(year) };
    const below = year === dates[i - 1]?.getUTCFullYear() ? undefined : String(year);
    return { at, label: dayStep ? `${date.getUTCDate()} ${month}` : month, below };
  });
}

/** The least and the greatest of some values; zeros for none. */
export function rangeOf(values: readonly number[]): Pair {
  return [
    values.reduce((a, b) => Math.min(a, b), values[0] ?? 0),
    values.reduce((a, b) => Math.max(a, b), values[0] ?? 0),
  ];
}

/** The range of some values with 4 % of room at each end, and at least `leastSpan` wide. */
export function domainOf(values: readonly number[], leastSpan: number): Pair {
  const [low, high] = rangeOf(values);
  const half = 0.54 * Math.max(high - low, leastSpan);
  return [(low + high) / 2 - half, (low + high) / 2 + half];
}
