// Simulated volumes, whole and with a file for each moment.
import { SOUND_RADAR, simulateVolumes } from '@sunhit/analysis/simulate';
import { scanFile } from '@sunhit/bindings';
import { writeOdim } from '@sunhit/bindings/internal';

const RADAR = { ...SOUND_RADAR, name: 'split', zdr: 0.4, elevations: [4, 6] };

function momentFile(sweeps, quantity, radar = RADAR) {
  const only = (sweep) => ({
    ...sweep,
    reflectivity: quantity === 'ZDR' ? sweep.zdr : sweep.reflectivity,
    zdr: null,
  });
  return writeOdim({ ...radar, quantity }, sweeps.map(only));
}

function emptied({ reflectivity, ...sweep }) {
  return { ...sweep, reflectivity: { ...reflectivity, data: reflectivity.data.map(() => 0) } };
}

/** The first volumes of a day that have hits. */
export async function splitVolumes(count) {
  const volumes = [];
  for (const sweeps of simulateVolumes(RADAR, { startMs: Date.UTC(2024, 2, 1), days: 1, seed: 1 })) {
    const { hits } = await scanFile(await writeOdim(RADAR, sweeps));
    if (hits.length === 0) continue;
    const files = {
      th: await momentFile(sweeps, 'TH'),
      dbzh: await momentFile(sweeps, 'DBZH'),
      blank: await momentFile(sweeps.map(emptied), 'DBZH'),
      zdr: await momentFile(sweeps, 'ZDR'),
    };
    const stamp = new Date(sweeps[0].startMs).toISOString().replace(/\D/g, '').slice(0, 12);
    const other = (change, radar = {}) => momentFile(change(sweeps), 'ZDR', { ...RADAR, ...radar });
    if (volumes.push({ hits: hits.map(({ file: _, ...hit }) => hit), files, stamp, other }) === count) break;
  }
  return volumes;
}
