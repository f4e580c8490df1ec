// How Level II codes its values. Numbers are big-endian.

import { DAY_MS, type Site, wrap180 } from '@sunhit/analysis';

/** Day 1 is 1970-01-01. */
export function timeOf(day: number, msOfDay: number): number {
  return (day - 1) * DAY_MS + msOfDay;
}

/** 2^16 is a full turn. */
export function azimuthAt(view: DataView, at: number): number {
  return (view.getUint16(at) * 360) / 2 ** 16;
}

export function elevationAt(view: DataView, at: number): number {
  return wrap180(azimuthAt(view, at));
}

export function textAt(view: DataView, at: number, length: number): string {
  let text = '';
  for (let i = at; i < at + length; i++) text += String.fromCharCode(view.getUint8(i));
  return text;
}

/** A station's four letters, if they are there. */
export function stationAt(view: DataView, at: number): string | undefined {
  return /^[A-Z][A-Z\d]{3}$/.exec(textAt(view, at, 4))?.[0];
}

export function within(value: number, least: number, greatest: number): number | undefined {
  return value >= least && value <= greatest ? value : undefined;
}

/** Undefined unless it is a place on earth. Zeros mean that none is stated. */
export function siteAt(latitude: number, longitude: number): Site | undefined {
  const isPlace =
    Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 && (latitude !== 0 || longitude !== 0);
  return isPlace ? { latitude, longitude: wrap180(longitude) } : undefined;
}
