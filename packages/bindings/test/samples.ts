import { SOUND_RADAR, simulateVolumes } from '@sunhit/analysis/simulate';
import { scanFile } from '@sunhit/bindings';
import { writeOdim } from '@sunhit/bindings/internal';

export const MARCH = { startMs: Date.UTC(2024, 2, 1), days: 1, seed: 1 };

/** A simulated ODIM volume of two sweeps, with hits in the second. */
export async function sunnyVolume(name = 'sunny') {
  const radar = { ...SOUND_RADAR, name, zdr: 0.4, elevations: [4, 6] };
  for (const sweeps of simulateVolumes(radar, MARCH)) {
    const bytes = await writeOdim(radar, sweeps);
    const { hits } = await scanFile(bytes);
    if (hits.length > 1 && hits.every(({ elevation }) => elevation === 6)) return { bytes, hits, sweeps };
  }
  throw new Error('The simulated day has no such volume.');
}
