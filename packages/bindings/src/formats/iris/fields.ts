// The units of IRIS files (IRIS Programmer's Manual, chapter "Data formats"). All numbers are little-endian.

import { SunhitError, utcMs } from '@sunhit/analysis';
import { type ByteSource, readBytes } from '../../io/source.js';

export const RECORD_BYTES = 6144;
/** Degrees in a step of a 16-bit and of a 32-bit binary angle. */
export const BIN2 = 360 / 2 ** 16;
export const BIN4 = 360 / 2 ** 32;

const MILLISECOND_BITS = 0x3ff;
const SUMMER_TIME_BIT = 0x400;
const UTC_BIT = 0x800;
const DAY_S = 86_400;

export function damaged(fault: string): SunhitError {
  return new SunhitError('damaged-file', `damaged IRIS file: ${fault}`);
}

/** Fewer bytes where the file ends before. */
export function readView(source: ByteSource, position: number, length: number): DataView {
  return new DataView(readBytes(source, position, length).buffer);
}

export function isUtc(view: DataView, at: number): boolean {
  return (view.getUint16(at + 4, true) & UTC_BIT) !== 0;
}

/**
 * A `ymds_time` in UTC, or NaN.
 * @param minutesWest Of the standard time in which the file is kept, unless the time says that it is UTC.
 */
export function readTimeMs(view: DataView, at: number, minutesWest: number): number {
  const seconds = view.getInt32(at, true);
  const flags = view.getUint16(at + 4, true);
  const dayMs = utcMs(view.getInt16(at + 6, true), view.getInt16(at + 8, true), view.getInt16(at + 10, true));
  const zoneMinutes = flags & UTC_BIT ? 0 : minutesWest - (flags & SUMMER_TIME_BIT ? 60 : 0);
  if (seconds < 0 || seconds > DAY_S) return Number.NaN;
  return dayMs + 1000 * (seconds + 60 * zoneMinutes) + (flags & MILLISECOND_BITS);
}
