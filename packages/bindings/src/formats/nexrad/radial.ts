// Messages 31 and 1, which hold one radial each (ICD 2620002, RDA/RPG). Offsets count from the message's body.

import { DAY_MS, type Site, wrap180 } from '@sunhit/analysis';
import { azimuthAt, elevationAt, siteAt, stationAt, textAt, timeOf } from './fields.js';

/** A radial's gates of one quantity. The value is (raw − offset) / scale; 0 and 1 are no values. */
export interface RadialMoment {
  /** 8 or 16 bits a gate. */
  data: DataView;
  gateBytes: number;
  firstGateM: number;
  gateLengthM: number;
  scale: number;
  offset: number;
}

export interface Radial {
  timeMs: number;
  azimuth: number;
  elevation: number;
  /** Both count from 1: the cut in its volume, and the radial in its cut. */
  cut: number;
  number: number;
  /** The number of the volume coverage pattern. */
  pattern?: number;
  station?: string;
  site?: Site;
  /** In dBm, from the builds that estimate it for each radial. */
  noise?: { h: number; v: number };
  /** By the format's names, such as REF and ZDR. Parsed on each call, since few radials are ever asked. */
  moments(): Map<string, RadialMoment>;
}

const LEGACY_HEADER_BYTES = 100;
const GENERIC_HEADER_BYTES = 32;
const MOMENT_HEADER_BYTES = 28;
const MAX_BLOCKS = 32;
// A block's first four bytes.
const VOLUME_BLOCK = 0x52564f4c; // RVOL
const RADIAL_BLOCK = 0x52524144; // RRAD
const MOMENT_KIND = 0x44; // D
const VOLUME_BLOCK_BYTES = 42;
/** The radial block grew to this size when the radars began to estimate each radial's noise. */
const NOISE_BLOCK_BYTES = 28;

function gatesAt(body: DataView, at: number, bytes: number): DataView | undefined {
  return at + bytes <= body.byteLength ? new DataView(body.buffer, body.byteOffset + at, bytes) : undefined;
}

function isPlausible({ timeMs, azimuth, elevation, cut }: Radial): boolean {
  return timeMs >= DAY_MS && azimuth >= 0 && azimuth <= 360 && elevation >= -10 && elevation <= 90 && cut > 0;
}

/** Message 1. Null if it is damaged. */
export function legacyRadial(body: DataView): Radial | null {
  const [gates, pointer] = [body.getUint16(26), body.getUint16(36)];
  const data = gatesAt(body, pointer, gates);
  const moments = (): Map<string, RadialMoment> => {
    const found = new Map<string, RadialMoment>();
    const geometry = { gateBytes: 1, firstGateM: body.getInt16(18), gateLengthM: body.getUint16(22) };
    if (data && gates > 0 && pointer >= LEGACY_HEADER_BYTES)
      found.set('REF', { data, ...geometry, scale: 2, offset: 66 });
    const velocities = body.getUint16(38) > 0 && gatesAt(body, body.getUint16(38), body.getUint16(28));
    if (velocities) {
      const doppler = { gateBytes: 1, firstGateM: body.getInt16(20), gateLengthM: body.getUint16(24) };
      // Resolution 2 is 0.5 m/s, and 4 is 1 m/s.
      found.set('VEL', { data: velocities, ...doppler, scale: 4 / body.getUint16(42), offset: 129 });
    }
    return found;
  };
  const radial: Radial = {
    timeMs: timeOf(body.getUint16(4), body.getUint32(0)),
    azimuth: azimuthAt(body, 8),
    elevation: elevationAt(body, 14),
    cut: body.getUint16(16),
    number: body.getUint16(10),
    pattern: body.getUint16(44),
    moments,
  };
  return (data || pointer === 0) && isPlausible(radial) ? radial : null;
}

function momentAt(body: DataView, at: number): RadialMoment | undefined {
  if (at + MOMENT_HEADER_BYTES > body.byteLength) return undefined;
  const gateBytes = body.getUint8(at + 19) / 8;
  const data = gatesAt(body, at + MOMENT_HEADER_BYTES, body.getUint16(at + 8) * Math.ceil(gateBytes));
  const [firstGateM, gateLengthM] = [body.getInt16(at + 10), body.getUint16(at + 12)];
  const [scale, offset] = [body.getFloat32(at + 20), body.getFloat32(at + 24)];
  return data && { data, gateBytes, firstGateM, gateLengthM, scale, offset };
}

/** One TDWR states its site in thousandths of a degree. */
function siteIn(body: DataView, block: number): Site | undefined {
  const [latitude, longitude] = [body.getFloat32(block + 8), body.getFloat32(block + 12)];
  return siteAt(latitude, longitude) ?? siteAt(latitude / 1000, longitude / 1000);
}

/** Message 31. Null if it is damaged. */
export function genericRadial(body: DataView): Radial | null {
  const size = body.byteLength;
  const count = size >= GENERIC_HEADER_BYTES ? body.getUint16(30) : 0;
  if (count === 0 || count > MAX_BLOCKS || GENERIC_HEADER_BYTES + 4 * count > size) return null;
  const momentBlocks: number[] = [];
  const radial: Radial = {
    timeMs: timeOf(body.getUint16(8), body.getUint32(4)),
    azimuth: body.getFloat32(12),
    elevation: wrap180(body.getFloat32(24)),
    cut: body.getUint8(22),
    number: body.getUint16(10),
    station: stationAt(body, 0),
    moments: () =>
      new Map(momentBlocks.map((at) => [textAt(body, at + 1, 3).trim(), momentAt(body, at) as RadialMoment])),
  };
  for (let i = 0; i < count; i++) {
    const at = body.getUint32(GENERIC_HEADER_BYTES + 4 * i);
    if (at === 0) continue;
    if (at + 4 > size) return null;
    const name = body.getUint32(at);
    if (name === VOLUME_BLOCK && at + VOLUME_BLOCK_BYTES <= size) {
      radial.site = siteIn(body, at);
      radial.pattern = body.getUint16(at + 40);
    } else if (name === RADIAL_BLOCK && at + NOISE_BLOCK_BYTES <= size) {
      if (body.getUint16(at + 4) >= NOISE_BLOCK_BYTES)
        radial.noise = { h: body.getFloat32(at + 8), v: body.getFloat32(at + 12) };
    } else if (name >>> 24 === MOMENT_KIND) {
      if (!momentAt(body, at)) return null;
      momentBlocks.push(at);
    }
  }
  return isPlausible(radial) ? radial : null;
}
