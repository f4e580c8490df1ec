import type { Gates } from '@sunhit/core-wasm';
import { rangeAtHeightKm } from '../atmosphere.js';
import { DETECTION_THRESHOLDS } from '../detect/settings.js';
import { normal, type Random, seededRandom } from '../random.js';
import { decibels, RAD } from '../units.js';
import type { Campaign } from './hits.js';
import {
  faultsAt,
  interferenceIn,
  isSunLow,
  QUIET_SUN,
  RAYS,
  type ScheduledSweep,
  SENSITIVITY,
  type SimulatedRadar,
  scheduleOf,
  sunRays,
  volumeStarts,
  widthsOf,
} from './radar.js';

export const GATES = 240;
export const GATE_LENGTH_KM = 1;

export interface SimulatedSweep extends ScheduledSweep {
  reflectivity: Gates;
  zdr: Gates | null;
}

const REFLECTIVITY = { gain: 0.5, offset: -32, nodata: 255, undetect: 0 };
const ZDR = { gain: 0.0625, offset: -8, nodata: 255, undetect: 0 };
const GATE_NOISE_DB = 0.7;
const SHOWERS = 14;

function encode(value: number, { gain, offset }: typeof ZDR): number {
  return Math.min(254, Math.max(1, Math.round((value - offset) / gain)));
}

/** Reflectivity and ZDR of showers and ground clutter at one elevation, as stored. */
function weather(elevation: number, random: Random): [Uint8Array, Uint8Array] {
  const showers = Array.from({ length: SHOWERS }, () => ({
    east: 400 * (random() - 0.5),
    north: 400 * (random() - 0.5),
    radius: 8 + 25 * random(),
    peak: 20 + 25 * random(),
    reachKm: rangeAtHeightKm(elevation, 3 + 5 * random()),
  }));
  const [reflectivity, zdr] = [new Uint8Array(RAYS * GATES), new Uint8Array(RAYS * GATES)];
  for (let ray = 0; ray < RAYS; ray++) {
    const [sin, cos] = [Math.sin(ray * RAD), Math.cos(ray * RAD)];
    for (let gate = 0; gate < GATES; gate++) {
      const range = (gate + 0.5) * GATE_LENGTH_KM;
      let dbz = 35 - range * (1 + elevation);
      for (const { east, north, radius, peak, reachKm } of showers) {
        if (range > reachKm) continue;
        dbz = Math.max(
          dbz,
          peak - (20 * ((range * sin - east) ** 2 + (range * cos - north) ** 2)) / radius ** 2,
        );
      }
      if (dbz < 0) continue;
      reflectivity[ray * GATES + gate] = encode(dbz + 2 * normal(random), REFLECTIVITY);
      zdr[ray * GATES + gate] = encode(dbz / 30 + 0.4 * normal(random), ZDR);
    }
  }
  return [reflectivity, zdr];
}

function turned(field: Uint8Array, rays: number): Uint8Array {
  const copy = new Uint8Array(field.length);
  copy.set(field.subarray(rays * GATES));
  copy.set(field.subarray(0, rays * GATES), (RAYS - rays) * GATES);
  return copy;
}

/** Adds a signal of constant power along a ray: Eq. 1 of Huuskonen et al. (2016), backwards. */
function addSignal(
  radar: SimulatedRadar,
  sweep: SimulatedSweep,
  ray: number,
  power: number,
  zdr: number,
  random: Random,
): void {
  const offset = radar.hardware.radarConstant + decibels(radar.hardware.bandwidthMhz);
  const { data } = sweep.reflectivity;
  for (let gate = 0, at = ray * GATES; gate < GATES; gate++, at++) {
    const received = power + GATE_NOISE_DB * normal(random);
    if (received < SENSITIVITY) continue;
    const range = (gate + 0.5) * GATE_LENGTH_KM;
    const dbz =
      received + offset + 2 * decibels(range) + 2 * DETECTION_THRESHOLDS.gasAttenuationDbPerKm[0] * range;
    const echo = data[at] ? data[at] * REFLECTIVITY.gain + REFLECTIVITY.offset : Number.NEGATIVE_INFINITY;
    data[at] = encode(decibels(10 ** (dbz / 10) + 10 ** (echo / 10)), REFLECTIVITY);
    if (sweep.zdr && dbz > echo) sweep.zdr.data[at] = encode(zdr + GATE_NOISE_DB * normal(random), ZDR);
  }
}

/** A radar's volumes with the sun, rain and interferers in them: those with a low sun, or all. */
export function* simulateVolumes(
  radar: SimulatedRadar,
  campaign: Campaign & { allDay?: boolean },
): Generator<SimulatedSweep[]> {
  const { startMs, days, seed, flux = QUIET_SUN, allDay } = campaign;
  const random = seededRandom(seed);
  const widths = widthsOf(radar);
  // The same showers, turned to another bearing, serve for every volume.
  const fields = radar.elevations.map((elevation) => weather(elevation, seededRandom(seed + 1)));
  for (const volumeMs of volumeStarts(radar, startMs, days)) {
    if (!allDay && !isSunLow(radar, volumeMs)) continue;
    const turn = Math.floor(random() * RAYS);
    const { zdr } = faultsAt(radar, volumeMs);
    yield scheduleOf(radar, volumeMs).map((scheduled, i) => {
      const sweep = {
        ...scheduled,
        reflectivity: { ...REFLECTIVITY, data: turned(fields[i][0], turn) },
        zdr: zdr === null ? null : { ...ZDR, data: turned(fields[i][1], turn) },
      };
      for (const { ray, power } of sunRays(radar, scheduled, widths, flux, 5)) {
        if (power > SENSITIVITY - 3)
          addSignal(radar, sweep, ray, power + radar.noiseDb * normal(random), zdr ?? 0, random);
      }
      for (const ray of radar.interferers) {
        const power = interferenceIn(radar, scheduled, ray);
        if (power !== null && random() < 0.5)
          addSignal(radar, sweep, ray, power + 2 * normal(random), 3, random);
      }
      return sweep;
    });
  }
}
