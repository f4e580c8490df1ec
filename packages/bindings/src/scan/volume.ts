import {
  type Detection,
  type DetectionSettings,
  detectHits,
  type Hit,
  type Miss,
  nearerMiss,
  ruleOut,
  SunhitError,
} from '@sunhit/analysis';
import type { Reader, SweepEntry, Volume } from '../formats/volume.js';

/** What one radar file gave. */
export interface FileScan {
  file: string;
  radar: string;
  hits: Hit[];
  /** Why there is no hit; null if there is one. */
  miss: Miss | null;
  /** One for each sweep that could not be read. */
  warnings: string[];
  /** `h5wasm` if the file needed the full HDF5 library, which is much slower. */
  reader: Reader;
}

export function scanEntry(entry: SweepEntry, settings: DetectionSettings, file: string): Detection {
  const miss = ruleOut(entry.outline(), settings.searchWindow);
  if (miss) return { hits: [], miss };
  const sweep = entry.open();
  return sweep ? detectHits(sweep, settings, file) : { hits: [], miss: 'no-reflectivity' };
}

/** Throws only if no sweep at all can be read. */
export function scanVolume(
  volume: Volume,
  reader: Reader,
  settings: DetectionSettings,
  file: string,
): FileScan {
  const hits: Hit[] = [];
  const warnings: string[] = [];
  let miss: Miss = 'night';
  for (const entry of volume.sweeps) {
    try {
      const detection = scanEntry(entry, settings, file);
      if (detection.miss) miss = nearerMiss(miss, detection.miss);
      else hits.push(...detection.hits);
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      warnings.push(`${entry.name}: ${error.message}`);
      if (warnings.length === volume.sweeps.length) throw new SunhitError(error.code, warnings[0]);
    }
  }
  return { file, radar: volume.radar, hits, miss: hits.length > 0 ? null : miss, warnings, reader };
}
