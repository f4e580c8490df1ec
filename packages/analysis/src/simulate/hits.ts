import type { Hit } from '../hit.js';
import { normal, seededRandom } from '../random.js';
import { isoTime, round } from '../units.js';
import {
  faultsAt,
  interferenceIn,
  isSunLow,
  QUIET_SUN,
  RAYS,
  SENSITIVITY,
  type SimulatedRadar,
  type SolarFlux,
  scheduleOf,
  sunRays,
  volumeStarts,
  widthsOf,
} from './radar.js';

export interface Campaign {
  startMs: number;
  days: number;
  seed: number;
  flux?: SolarFlux;
}

/** Gate noise takes the weakest rays below the radar's threshold too often for a hit. */
const WEAKEST_HIT = SENSITIVITY + 1;
const ZDR_NOISE_DB = 0.15;

/** The hits that scanning a radar's sweeps would give, without making the sweeps. */
export function simulateHits(
  radar: SimulatedRadar,
  { startMs, days, seed, flux = QUIET_SUN }: Campaign,
): Hit[] {
  const random = seededRandom(seed);
  const widths = widthsOf(radar);
  const reach =
    radar.interferers.length > 0 ? 4 : Math.ceil(1.5 * widths.azimuth + Math.abs(radar.azimuthBias));
  const hits: Hit[] = [];
  const volumes = volumeStarts(radar, startMs, days).filter((timeMs) => isSunLow(radar, timeMs));
  for (const sweep of volumes.flatMap((timeMs) => scheduleOf(radar, timeMs))) {
    for (const { ray, timeMs, sun, power: solar } of sunRays(radar, sweep, widths, flux, reach)) {
      const interference = interferenceIn(radar, sweep, ray);
      const isDisturbed = interference !== null && random() < 0.5;
      // The threshold acts on the true power, so that it does not bias the weakest hits upwards.
      if (!isDisturbed && solar < WEAKEST_HIT) continue;
      const power = isDisturbed ? Math.max(solar, interference + 2 * normal(random)) : solar;
      const { zdr } = faultsAt(radar, timeMs);
      hits.push({
        radar: radar.name,
        time: isoTime(Math.round(timeMs)),
        azimuth: ray + 0.5,
        elevation: sweep.elevation,
        sunAzimuth: round(sun.azimuth, 4),
        sunElevation: round(sun.elevation, 4),
        power: round(power + radar.noiseDb * normal(random), 3),
        powerSd: null,
        gates: null,
        quantity: radar.quantity,
        zdr: zdr === null ? null : round(zdr + ZDR_NOISE_DB * normal(random), 3),
        zdrSd: null,
        file: 'simulated',
        zdrQuantity: zdr === null ? null : 'ZDR',
        ...radar.site,
        ...radar.hardware,
        rayWidth: 360 / RAYS,
        timeSource: 'sweep',
        defaults: [],
        timeErrorS: null,
        radomeLossDb: null,
      });
    }
  }
  return hits;
}
