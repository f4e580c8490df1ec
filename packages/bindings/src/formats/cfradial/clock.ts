// What the numbers in the variable `time` mean.

import { parseTime } from '../iso-time.js';
import { lacking } from '../odim/dataset.js';
import type { Group, Variable } from './group.js';

const UNITS_MS: [unit: RegExp, ms: number][] = [
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(ms|msecs?|milliseconds?)$/, 1],
  [/^(us|microseconds?)$/, 1e-3],
  [/^(ns|nanoseconds?)$/, 1e-6],
  [/^(min|mins|minutes?)$/, 60_000],
  [/^(h|hr|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];
/** 1980 and 2200. */
const EARLIEST_MS = 315_532_800_000;
const LATEST_MS = 7_258_118_400_000;
/** Two statements of one time may differ by their rounding. */
const ROUNDING_MS = 1500;

const BASE_TIME_NOTE = 'the origin in time:units contradicts base_time, which is used instead';

/** Turns a stored time into milliseconds since 1970, or into NaN if that is no time of a radar. */
export type Clock = (stored: number) => number;

function clockAt(originMs: number, unitMs: number): Clock {
  return (stored) => {
    const timeMs = originMs + stored * unitMs;
    return timeMs >= EARLIEST_MS && timeMs <= LATEST_MS ? timeMs : Number.NaN;
  };
}

function readUnits(variable: Variable | undefined): { unitMs: number; originMs: number } {
  const [unit = '', origin] = variable?.text('units')?.split(/ since /i) ?? ['s'];
  const unitMs = UNITS_MS.find(([pattern]) => pattern.test(unit.trim().toLowerCase()))?.[1];
  return { unitMs: unitMs ?? Number.NaN, originMs: parseTime(origin) };
}

/** When the file says that its first or last ray was taken; NaN if it does not. */
export function coverageMs(root: Group, edge: 'start' | 'end'): number {
  return parseTime(root.text(`time_coverage_${edge}`));
}

/** By how much ARM's own pair, `base_time` and `time_offset`, puts the first ray later, if that is to be believed. */
function armCorrectionMs(root: Group, group: Group, firstMs: number): number {
  const armMs = 1000 * (group.number('base_time') + group.number('time_offset'));
  if (!(Math.abs(armMs - firstMs) > ROUNDING_MS && armMs > EARLIEST_MS)) return 0;
  // Programs that rewrite a file may move either origin, so the third statement decides.
  const startMs = coverageMs(root, 'start');
  if (Number.isNaN(startMs)) {
    const { originMs } = readUnits(group.variable('time_offset'));
    return Math.abs(originMs - 1000 * group.number('base_time')) > ROUNDING_MS ? 0 : armMs - firstMs;
  }
  return Math.abs(armMs - startMs) < Math.abs(firstMs - startMs) ? armMs - firstMs : 0;
}

/** @throws SunhitError if the times have no unit or no origin. */
export function readClock(root: Group, group: Group, notes: Set<string>): Clock {
  const time = group.variable('time');
  const { unitMs, originMs: statedMs } = readUnits(time);
  // CfRadial counts from these where the units name no date. A date that cannot be read is no such case.
  const hasDate = /\d{4}/.test(time?.text('units') ?? '');
  const originMs = hasDate ? statedMs : parseTime(root.text('time_reference')) || coverageMs(root, 'start');
  if (!time || Number.isNaN(originMs + unitMs)) throw lacking('time:units');
  const correctionMs = group.variable('base_time')
    ? armCorrectionMs(root, group, originMs + time.at(0) * unitMs)
    : 0;
  if (correctionMs) notes.add(BASE_TIME_NOTE);
  return clockAt(originMs + correctionMs, unitMs);
}
