// Values that a file gives for each ray.

import { wrap180 } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import { asNumber, between, type Scope } from './scope.js';

export type PerRay = ArrayLike<number>;
type Accept = (value: AttributeValue) => PerRay | undefined;

/** 1980 and 2200, in seconds since 1970. */
const TIMES = [315_532_800, 7_258_118_400] as const;
const ELEVATIONS = [-10, 95] as const;
const AZIMUTHS = [-360, 720] as const;

/** "a,b,…" or "start:stop,…", each pair reduced to its middle on the circle. */
function parseSequence(text: string): number[] {
  const values: number[] = [];
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf(',', start);
    if (end < 0) end = text.length;
    const item = text.slice(start, end);
    const colon = item.indexOf(':');
    const first = Number.parseFloat(item);
    values.push(colon < 0 ? first : first + wrap180(Number.parseFloat(item.slice(colon + 1)) - first) / 2);
  }
  return values;
}

/** Accepts one plausible value for each of `rays` rays, or for any number of them if that is null. */
function perRay(rays: number | null, [least, greatest]: readonly [number, number]): Accept {
  return (value) => {
    const values = typeof value === 'string' ? parseSequence(value.trim()) : value;
    if (typeof values === 'number' || values.length === 0 || values.length !== (rays ?? values.length))
      return undefined;
    for (let ray = 0; ray < values.length; ray++)
      if (!(values[ray] >= least && values[ray] <= greatest)) return undefined;
    return values;
  };
}

function middle(start: PerRay | undefined, stop: PerRay | undefined): PerRay | undefined {
  if (!start || !stop || start.length !== stop.length) return start ?? stop;
  const values: number[] = [];
  for (let ray = 0; ray < start.length; ray++) values.push((start[ray] + stop[ray]) / 2);
  return values;
}

/** Seconds since 1970. */
export function statedTimes(scope: Scope, rays: number | null): PerRay | undefined {
  const accept = perRay(rays, TIMES);
  const find = (name: string, older: string): PerRay | undefined =>
    scope.find('how', name, accept) ?? scope.find('how', older, accept);
  return middle(find('startazT', 'startT'), find('stopazT', 'stopT'));
}

export function statedElevations(scope: Scope, rays: number | null): PerRay | undefined {
  const accept = perRay(rays, ELEVATIONS);
  const start = scope.find('how', 'startelA', accept);
  const stop = start && scope.find('how', 'stopelA', accept);
  return stop ? middle(start, stop) : scope.find('how', 'elangles', accept);
}

/** `direction` is −1 for an antenna that turns anticlockwise. */
export function rayAzimuths(scope: Scope, rays: number, direction: number): (ray: number) => number {
  const width = 360 / rays;
  const inRange = perRay(rays, AZIMUTHS);
  // An array that was never filled in holds one value throughout.
  const accept: Accept = (value) => {
    const values = inRange(value);
    return values && values[0] !== values[rays >> 1] ? values : undefined;
  };
  const start = scope.find('how', 'startazA', accept);
  if (start) {
    const stop = scope.find('how', 'stopazA', accept);
    return (ray) => start[ray] + (stop ? wrap180(stop[ray] - start[ray]) : direction * width) / 2;
  }
  const middles = scope.find('how', 'azangles', accept) ?? scope.find('how', 'azangels', accept);
  if (middles) return (ray) => middles[ray];
  const first = scope.find('how', 'astart', between(-360, 360)) ?? 0;
  return (ray) => (ray + 0.5) * width + first;
}

/** Degrees a second; negative for anticlockwise. */
export function antennaSpeed(scope: Scope): number | undefined {
  const speed =
    (factor: number) =>
    (value: AttributeValue): number | undefined => {
      const degrees = factor * (asNumber(value) ?? 0);
      return Math.abs(degrees) >= 1 && Math.abs(degrees) <= 72 ? degrees : undefined;
    };
  return scope.find('how', 'antspeed', speed(1)) ?? scope.find('how', 'rpm', speed(6));
}
