import type { Hardware } from '../hardware.js';
import { normal, seededRandom } from '../random.js';
import { DAY_MS, round } from '../units.js';
import type { Campaign } from './hits.js';
import type { SimulatedRadar } from './radar.js';

const C_BAND: Hardware = {
  beamWidth: 0.95,
  wavelengthCm: 5.33,
  pulseWidthUs: 0.8,
  bandwidthMhz: 1.25,
  radarConstant: 70,
  radarConstantV: 70,
  antennaGainDb: 45,
  receiverLossDb: 1.5,
};

/** A radar without a fault, to be given some. */
export const SOUND_RADAR: SimulatedRadar = {
  name: 'sim001',
  site: { latitude: 52, longitude: 5 },
  hardware: C_BAND,
  quantity: 'TH',
  elevations: [0.5, 1.5, 2.5, 4, 6, 9],
  volumeMinutes: 5,
  noiseDb: 0.3,
  interferers: [],
  azimuthBias: 0,
  elevationBias: 0,
  receiverBias: 0,
  zdr: 0,
};

/** A campaign must be this long for a change within it to be worth showing. */
const DAYS_FOR_CHANGES = 30;

/** Radars with small random faults. Of every twelve, the second to the sixth have a real one as well. */
export function simulateNetwork(count: number, { startMs, days, seed }: Campaign): SimulatedRadar[] {
  const random = seededRandom(seed);
  const small = (sd: number): number => round(sd * normal(random), 2);
  return Array.from({ length: count }, (_, i): SimulatedRadar => {
    const radar = {
      ...SOUND_RADAR,
      name: `sim${String(i + 1).padStart(3, '0')}`,
      site: { latitude: round(44 + 16 * random(), 2), longitude: round(-5 + 30 * random(), 2) },
      azimuthBias: small(0.05),
      elevationBias: small(0.04),
      receiverBias: small(0.3),
      zdr: small(0.06),
    };
    const fromMs = startMs + Math.round(days * (0.5 + 0.3 * random())) * DAY_MS;
    const changing = (change: Partial<SimulatedRadar>): Partial<SimulatedRadar> =>
      days >= DAYS_FOR_CHANGES ? { change: { ...change, fromMs } } : change;
    const troubles: Partial<SimulatedRadar>[] = [
      {},
      {
        azimuthBias: 0.42,
        quantity: 'DBZH',
        zdr: null,
        interferers: [62, 77, 92, 95, 108, 251, 266, 283, 298],
      },
      changing({ elevationBias: -0.24 }),
      changing({ zdr: 0.45 }),
      days >= DAYS_FOR_CHANGES ? { tilt: { lean: 0.1, direction: 60 } } : {},
      changing({ receiverBias: -1.6 }),
    ];
    return { ...radar, ...troubles[i % 12] };
  });
}
