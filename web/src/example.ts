// A simulated radar, whose sweeps take the way of any radar that does not write ODIM.

import {
  GATE_LENGTH_KM,
  RAYS,
  rayTimeMs,
  type SimulatedRadar,
  SOUND_RADAR,
  simulateVolumes,
} from '@sunhit/analysis/simulate';
import { type Hit, scanSweep } from '@sunhit/bindings';
import { EXAMPLE } from './messages.js';

const RADAR: SimulatedRadar = {
  ...SOUND_RADAR,
  ...EXAMPLE.truth,
  name: 'example',
  interferers: [97, 104, 258],
};

export function scanExampleDay(day: number): Hit[] {
  const azimuths = Float64Array.from({ length: RAYS }, (_, ray) => ray + 0.5);
  const hits: Hit[] = [];
  for (const volume of simulateVolumes(RADAR, { startMs: Date.UTC(2024, 2, 1 + day), days: 1, seed: day })) {
    for (const sweep of volume) {
      const detection = scanSweep(
        {
          radar: RADAR.name,
          ...RADAR.site,
          hardware: RADAR.hardware,
          azimuths,
          elevations: sweep.elevation,
          timesMs: azimuths.map((_, ray) => rayTimeMs(sweep, ray)),
          gateLengthKm: GATE_LENGTH_KM,
          reflectivity: sweep.reflectivity,
          zdr: sweep.zdr ?? undefined,
        },
        { name: 'simulated' },
      );
      hits.push(...detection.hits);
    }
  }
  return hits;
}
