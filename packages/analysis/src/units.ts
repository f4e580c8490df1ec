/** Radians in a degree. */
export const RAD = Math.PI / 180;
export const DAY_MS = 86_400_000;

/** An angle or a difference of angles, in −180° to 180°. */
export function wrap180(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/** A bearing, in 0° to 360°. */
export function wrap360(degrees: number): number {
  return degrees - 360 * Math.floor(degrees / 360);
}

export function decibels(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** Days since 1970, in UTC. */
export function dayOf(timeMs: number): number {
  return Math.floor(timeMs / DAY_MS);
}

const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, '0'));
let lastDay = { day: Number.NaN, date: '' };

/** As `Date.toISOString`, and several times as fast for one time after another of the same day. */
export function isoTime(timeMs: number): string {
  const day = dayOf(Math.trunc(timeMs));
  if (day !== lastDay.day) lastDay = { day, date: new Date(timeMs).toISOString().split('T')[0] };
  const ms = Math.trunc(timeMs) - day * DAY_MS;
  const pair = (unitMs: number, count: number): string => TWO_DIGITS[Math.floor(ms / unitMs) % count];
  return `${lastDay.date}T${pair(3_600_000, 24)}:${pair(60_000, 60)}:${pair(1000, 60)}.${pair(10, 100)}${ms % 10}Z`;
}

/** Howard Hinnant's "days from civil", with years that start in March. `Date.UTC` takes ten times as long. */
function daysSince1970(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  const dayOfYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  return 365 * years + leapDays + dayOfYear - 719_468;
}

/** A UTC date and time in milliseconds, or NaN if the calendar has no such moment. */
export function utcMs(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  // Months have 31 and 30 days by turns, and the turn skips at August. 2100 is the range's only exception to leap years.
  const days = month === 2 ? (year % 4 === 0 && year !== 2100 ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  const isDate = year >= 1970 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= days;
  const isTime = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 61;
  if (!isDate || !isTime) return Number.NaN;
  const minutes = (daysSince1970(year | 0, month | 0, day | 0) * 24 + (hour | 0)) * 60 + (minute | 0);
  return minutes * 60_000 + Math.round(second * 1000);
}

/** The same from YYYYMMDD and HHMMSS.sss, taken as numbers. */
export function packedUtcMs(date: number, time: number): number {
  const months = Math.floor(date / 100);
  const minutes = Math.floor(time / 100);
  const year = Math.floor(date / 1e4);
  const hour = Math.floor(time / 1e4);
  return utcMs(
    year,
    months - 100 * year,
    date - 100 * months,
    hour,
    minutes - 100 * hour,
    time - 100 * minutes,
  );
}

const POWERS_OF_TEN = Array.from({ length: 10 }, (_, exponent) => 10 ** exponent);

/** Rounds to decimal places, and never to −0. */
export function round(value: number, decimals: number): number {
  const scale = POWERS_OF_TEN[decimals] ?? 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}

/** A number with its sign, as biases are written. */
export function signed(value: number, decimals: number): string {
  const rounded = round(value, decimals);
  return (rounded < 0 ? '' : '+') + rounded.toFixed(decimals);
}

/** "1 file", "12,345 files": the same in every locale. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}
