// Cuts as the scan takes them. Each finds the sun in its noise estimates if it has such, else in reflectivity.

import { type Detection, type DetectionSettings, detectHits, sunAt, wrap180 } from '@sunhit/analysis';
import type { SweepEntry } from '../volume.js';
import type { Cut } from './cut.js';
import type { Metadata } from './metadata.js';
import { detectInNoise, hasOwnNoise, noiseWidthOf, receiverOf } from './noise.js';
import type { Radial } from './radial.js';
import { quantitiesOf, type Radar, sweepOf } from './sweep.js';

/** Radials are looked at this far from the sun at least, so that some show the noise without it. */
const LEAST_REACH = 5;
/** A batch cut measures its noise up to this far before a radial's azimuth. */
const NOISE_LEAD = 0.5;
const notNear = (): Detection => ({ hits: [], miss: 'sun-not-near' });

function radialsNearSun(cut: Cut, { site }: Radar, window: number): Radial[] {
  const [first, last] = [cut.extent.earliestMs, cut.extent.latestMs].map((ms) => sunAt(site, ms).azimuth);
  const halfWay = wrap180(last - first) / 2;
  return cut.near(first + halfWay, Math.max(window, LEAST_REACH) + Math.abs(halfWay) + NOISE_LEAD);
}

/** Rules a cut out by its radials near the sun, so that the others need no unpacking. Else null. */
function screenReflectivity(
  radar: Radar,
  cut: Cut,
  radials: Radial[],
  settings: DetectionSettings,
): Detection | null {
  if (!quantitiesOf(radials).includes('DBZH')) return { hits: [], miss: 'no-reflectivity' };
  const { miss } = detectHits(sweepOf(radar, cut.elevation, radials, 'DBZH'), settings, '');
  return miss === 'rays-empty' || miss === 'sun-not-near' ? { hits: [], miss } : null;
}

/** @param notes Takes what was doubtful. */
export function entriesOf(cuts: Cut[], radar: Radar, metadata: Metadata, notes: Set<string>): SweepEntry[] {
  let estimatesNoise = false;

  function detect(cut: Cut, settings: DetectionSettings, file: string): Detection | null {
    const { plan } = cut;
    const rayWidth = plan && noiseWidthOf(plan);
    if (estimatesNoise && plan && !rayWidth) return notNear();
    const radials = radialsNearSun(cut, radar, settings.searchWindow);
    if (radials.length === 0) return notNear();
    if (!hasOwnNoise(radials)) return screenReflectivity(radar, cut, radials, settings);
    const receiver = receiverOf(metadata);
    if (!receiver || !plan) {
      notes.add('the sun is in the noise estimates, but their calibration or coverage pattern is missing');
      return { hits: [], miss: 'rays-empty' };
    }
    estimatesNoise = true;
    if (!rayWidth) return notNear();
    const sweep = { ...radar, receiver, rayWidth, radials, spacing: plan.spacing };
    return detectInNoise(sweep, settings.searchWindow, file);
  }

  return cuts.map((cut) => ({
    name: `cut ${cut.number}`,
    outline: () => ({ site: radar.site, ...cut.extent }),
    quantities: () => quantitiesOf(cut.some()),
    open: (quantity) => sweepOf(radar, cut.elevation, cut.all(), quantity),
    detect: (settings, file) => detect(cut, settings, file),
  }));
}
