// Radials as a sweep of one quantity, for the detection in reflectivity.

import { type ResolvedHardware, type Rows, type Site, SunhitError, type Sweep } from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import type { Radial, RadialMoment } from './radial.js';

/** Level II's reflectivity has passed the clutter filter. The other moments keep their names. */
const REFLECTIVITY = { stored: 'REF', quantity: 'DBZH' };
const BELOW_THRESHOLD = 0;
const RANGE_FOLDED = 1;
const CODING = ['gateBytes', 'firstGateM', 'gateLengthM', 'scale', 'offset'] as const;

export interface Radar {
  radar: string;
  site: Site;
  hardware: ResolvedHardware;
}

export function quantitiesOf(radials: Radial[]): string[] {
  const names = new Set(radials.flatMap((radial) => [...radial.moments().keys()]));
  return [...names].map((name) => (name === REFLECTIVITY.stored ? REFLECTIVITY.quantity : name));
}

function rowsOf(moments: (RadialMoment | undefined)[], coding: RadialMoment, gates: number): Rows {
  const data = new (coding.gateBytes === 1 ? Uint8Array : Uint16Array)(moments.length * gates);
  moments.forEach((moment, ray) => {
    if (!moment) return;
    const { buffer, byteOffset, byteLength } = moment.data;
    if (coding.gateBytes === 1) data.set(new Uint8Array(buffer, byteOffset, byteLength), ray * gates);
    else for (let at = 0; at < byteLength; at += 2) data[ray * gates + at / 2] = moment.data.getUint16(at);
  });
  const scaling = { gain: 1 / coding.scale, offset: -coding.offset / coding.scale };
  return { data, ...scaling, nodata: RANGE_FOLDED, undetect: BELOW_THRESHOLD, firstRay: 0 };
}

/**
 * A radial that lacks the quantity, or codes it otherwise than the middle one, has no values.
 * @throws SunhitError if no radial has the quantity in a form that can be read.
 */
export function sweepOf(
  { radar, site, hardware }: Radar,
  elevation: number,
  radials: Radial[],
  quantity: string,
): Sweep {
  const name = quantity === REFLECTIVITY.quantity ? REFLECTIVITY.stored : quantity;
  const stored = radials.map((radial) => radial.moments().get(name));
  const present = stored.filter((moment) => moment !== undefined);
  const coding = present[present.length >> 1];
  const isScaled = coding?.scale > 0 && Number.isFinite(coding.scale + coding.offset);
  if (!isScaled || ![1, 2].includes(coding.gateBytes) || coding.gateLengthM === 0)
    throw new SunhitError('damaged-file', `the gates of ${name} are coded in an unknown way`);
  const moments = stored.map((moment) =>
    CODING.every((key) => moment?.[key] === coding[key]) ? moment : undefined,
  );
  const gates = Math.max(...moments.map((moment) => moment?.data.byteLength ?? 0)) / coding.gateBytes;
  checkLimit('gates in a sweep', radials.length * gates);
  let rows: Rows | undefined;
  const read = (): Rows => {
    rows ??= rowsOf(moments, coding, gates);
    return rows;
  };
  return {
    radar,
    site,
    elevation,
    rays: radials.length,
    gates,
    rangeStartKm: (coding.firstGateM - coding.gateLengthM / 2) / 1000,
    gateLengthKm: coding.gateLengthM / 1000,
    rayAzimuth: (ray) => radials[ray].azimuth,
    rayElevation: (ray) => radials[ray].elevation,
    rayTimeMs: (ray) => radials[ray].timeMs,
    timeSource: 'ray',
    moment: { quantity, peek: read, read },
    hardware: () => hardware,
  };
}
