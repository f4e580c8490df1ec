import { rangeAtHeightKm } from '../atmosphere.js';
import { expectedWidths, fallDb, scanLossDb, type Widths } from '../beam.js';
import { FIT_THRESHOLDS } from '../fit/settings.js';
import { fluxAtWavelength, fluxOffsetDb } from '../flux.js';
import type { Hardware } from '../hardware.js';
import { type Site, type SunPosition, sunAt } from '../sun.js';
import { DAY_MS, dayOf, decibels, RAD, wrap180 } from '../units.js';

/** What a radar gets wrong. */
export interface Faults {
  azimuthBias: number;
  elevationBias: number;
  receiverBias: number;
  /** Null for a radar with one polarisation. */
  zdr: number | null;
}

export interface SimulatedRadar extends Faults {
  name: string;
  site: Site;
  hardware: Hardware;
  quantity: 'TH' | 'DBZH';
  elevations: number[];
  volumeMinutes: number;
  /** Of a hit's power, in dB. */
  noiseDb: number;
  /** The azimuths of transmitters that disturb the lower sweeps now and then. */
  interferers: number[];
  tilt?: { lean: number; direction: number };
  /** Faults that take other values from a time on. */
  change?: Partial<Faults> & { fromMs: number };
}

/** The 10.7 cm flux of a day. */
export type SolarFlux = (day: number) => number;

export const RAYS = 360;
export const SWEEP_MS = 20_000;
/** The weakest signal that a simulated radar records, in dBm/MHz. */
export const SENSITIVITY = -116;

export const QUIET_SUN: SolarFlux = () => 90;
/** A sun whose active side comes round every 27 days. */
export const ACTIVE_SUN: SolarFlux = (day) => 130 + 35 * Math.sin((2 * Math.PI * day) / 27);

export function widthsOf(radar: SimulatedRadar): Widths {
  return expectedWidths(radar.hardware.beamWidth, 360 / RAYS);
}

export function faultsAt(radar: SimulatedRadar, timeMs: number): Faults {
  return radar.change && timeMs >= radar.change.fromMs ? { ...radar, ...radar.change } : radar;
}

/** The sun's power in the beam's centre, above the atmosphere. */
export function peakPowerOf(radar: SimulatedRadar, timeMs: number, flux: SolarFlux): number {
  const { hardware } = radar;
  const sfu = fluxAtWavelength(flux(dayOf(timeMs)), hardware.wavelengthCm);
  const losses = fluxOffsetDb(hardware) + scanLossDb(hardware.beamWidth, 360 / RAYS);
  return decibels(sfu) - losses + faultsAt(radar, timeMs).receiverBias;
}

export interface ScheduledSweep {
  elevation: number;
  startMs: number;
  /** The ray that is measured first. */
  firstRay: number;
}

export function rayTimeMs({ startMs, firstRay }: ScheduledSweep, ray: number): number {
  return startMs + ((((ray - firstRay + RAYS) % RAYS) + 0.5) / RAYS) * SWEEP_MS;
}

export function volumeStarts(radar: SimulatedRadar, startMs: number, days: number): number[] {
  const stepMs = radar.volumeMinutes * 60_000;
  return Array.from({ length: Math.ceil((days * DAY_MS) / stepMs) }, (_, i) => startMs + i * stepMs);
}

export function scheduleOf(radar: SimulatedRadar, startMs: number): ScheduledSweep[] {
  return radar.elevations.map((elevation, i) => ({
    elevation,
    startMs: startMs + i * (SWEEP_MS + 2000),
    firstRay: Math.floor(startMs / 7000 + 47 * i) % RAYS,
  }));
}

export function isSunLow(radar: SimulatedRadar, timeMs: number): boolean {
  const { elevation } = sunAt(radar.site, timeMs);
  return elevation > -2 && elevation < Math.max(...radar.elevations) + 3;
}

export interface SunRay {
  ray: number;
  timeMs: number;
  sun: SunPosition;
  /** dBm/MHz, without noise. */
  power: number;
}

/** The rays of a sweep within `reach` rays of the sun, with the power that the sun puts into each. */
export function sunRays(
  radar: SimulatedRadar,
  sweep: ScheduledSweep,
  widths: Widths,
  flux: SolarFlux,
  reach: number,
): SunRay[] {
  const middle = sunAt(radar.site, sweep.startMs + SWEEP_MS / 2);
  if (Math.abs(middle.elevation - sweep.elevation) > reach || middle.elevation < -1) return [];
  const { azimuthBias, elevationBias } = faultsAt(radar, sweep.startMs);
  const { lean = 0, direction = 0 } = radar.tilt ?? {};
  const turn = (middle.azimuth - direction) * RAD;
  const peak = peakPowerOf(radar, sweep.startMs, flux);
  const { gasAttenuationDbPerKm, atmosphereHeightKm } = FIT_THRESHOLDS;
  return Array.from({ length: 2 * reach + 1 }, (_, i) => {
    const ray = (Math.floor(middle.azimuth) + i - reach + RAYS) % RAYS;
    const timeMs = rayTimeMs(sweep, ray);
    const sun = sunAt(radar.site, timeMs);
    const misread = azimuthBias + lean * Math.sin(turn) * Math.tan(sun.elevation * RAD);
    const x = wrap180(ray + 0.5 - misread - sun.azimuth) * Math.cos(sun.elevation * RAD);
    const y = sweep.elevation - elevationBias - lean * Math.cos(turn) - sun.elevation;
    const gasLoss = gasAttenuationDbPerKm[0] * rangeAtHeightKm(sun.elevation, atmosphereHeightKm[0]);
    return { ray, timeMs, sun, power: peak - fallDb(x, y, widths) - gasLoss };
  });
}

/** The mean power of an interferer in this ray, or null. They reach the sweeps below 3°. */
export function interferenceIn(radar: SimulatedRadar, sweep: ScheduledSweep, ray: number): number | null {
  return sweep.elevation < 3 && radar.interferers.includes(ray) ? -101 - 2 * sweep.elevation : null;
}
