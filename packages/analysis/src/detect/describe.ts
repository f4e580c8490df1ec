// Turns a ray that saw the sun into a Hit.

import type { HardwareName, ResolvedHardware } from '../hardware.js';
import { constantOf, type Hit, isVertical } from '../hit.js';
import { decibels, isoTime, round, wrap360 } from '../units.js';
import { lessFloor } from './floor.js';
import { rayWidthOf } from './ray-width.js';
import type { SunRay } from './sun-ray.js';
import type { Sweep } from './sweep.js';
import type { Zdr } from './zdr.js';

/** The terms of Eq. 1 (Huuskonen et al. 2016) that do not depend on range: C + 10 log Δf. */
export function powerOffsetDb(hardware: ResolvedHardware, quantity: string): number {
  return hardware[constantOf(quantity)] + decibels(hardware.bandwidthMhz);
}

/** H's hardware with V's constant. A stated constant beside a default would put their difference into ZDR. */
function withConstantOfV(h: ResolvedHardware, v: ResolvedHardware): ResolvedHardware {
  const stating = [v, h].find(({ defaults }) => !defaults.includes('radarConstantV'));
  const defaults = h.defaults.filter((name) => name !== 'radarConstantV');
  return stating && !defaults.includes('radarConstant')
    ? { ...h, radarConstantV: stating.radarConstantV, defaults }
    : { ...h, radarConstantV: h.radarConstant, defaults: [...defaults, 'radarConstantV'] };
}

/** By how much H's reflectivity exceeds V's for equal fluxes. A value stated for one channel holds for both. */
function imbalanceDb(h: ResolvedHardware, v: ResolvedHardware): number {
  const isStated = (name: HardwareName): boolean => !h.defaults.includes(name) && !v.defaults.includes(name);
  const excess = (name: HardwareName): number => (isStated(name) ? h[name] - v[name] : 0);
  const bandwidth = isStated('bandwidthMhz') ? decibels(h.bandwidthMhz / v.bandwidthMhz) : 0;
  const loss =
    excess('receiverLossDb') + ((h.radomeLossDb ?? Number.NaN) - (v.radomeLossDb ?? Number.NaN) || 0);
  return h.radarConstant - h.radarConstantV + bandwidth + excess('antennaGainDb') - loss;
}

/**
 * Values are rounded here, so that every table and database holds the same hits and gives the same fit.
 * @param second The channel that gave `zdr`, or that would have.
 */
export function describeHit(
  sweep: Sweep,
  { candidate, scan, floor }: SunRay,
  zdr: Zdr | null,
  second: Sweep | undefined,
  file: string,
): Hit {
  const { quantity } = sweep.moment;
  const vertical = second && isVertical(second.moment.quantity) ? second.hardware() : null;
  const hardware = vertical ? withConstantOfV(sweep.hardware(), vertical) : sweep.hardware();
  const usesV = vertical !== null || isVertical(quantity);
  return {
    radar: sweep.radar,
    time: isoTime(Math.round(candidate.timeMs)),
    azimuth: round(wrap360(candidate.azimuth), 4),
    elevation: round(candidate.elevation, 4),
    sunAzimuth: round(candidate.sun.azimuth, 4),
    sunElevation: round(candidate.sun.elevation, 4),
    power: round(lessFloor(scan.mean, floor) - powerOffsetDb(hardware, quantity), 3),
    powerSd: round(scan.sd, 3),
    gates: scan.count,
    quantity,
    zdr: zdr && round(zdr.mean - (vertical ? imbalanceDb(hardware, vertical) : 0), 3),
    zdrSd: zdr && round(zdr.sd, 3),
    file,
    zdrQuantity: second?.moment.quantity ?? null,
    latitude: round(sweep.site.latitude, 5),
    longitude: round(sweep.site.longitude, 5),
    beamWidth: round(hardware.beamWidth, 4),
    rayWidth: round(sweep.rayWidth ?? rayWidthOf(sweep.rays, sweep.rayAzimuth), 4),
    wavelengthCm: round(hardware.wavelengthCm, 4),
    pulseWidthUs: round(hardware.pulseWidthUs, 4),
    bandwidthMhz: round(hardware.bandwidthMhz, 6),
    radarConstant: round(hardware.radarConstant, 4),
    radarConstantV: round(hardware.radarConstantV, 4),
    antennaGainDb: round(hardware.antennaGainDb, 4),
    receiverLossDb: round(hardware.receiverLossDb, 4),
    timeSource: sweep.timeSource,
    defaults: hardware.defaults.filter((name) => usesV || name !== 'radarConstantV'),
    timeErrorS: sweep.timeErrorS ?? null,
    radomeLossDb: hardware.radomeLossDb === undefined ? null : round(hardware.radomeLossDb, 4),
  };
}
