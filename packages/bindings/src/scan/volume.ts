import {
  type Detection,
  type DetectionSettings,
  detectHits,
  type Hit,
  type Miss,
  nearerMiss,
  ruleOut,
  SunhitError,
  type Sweep,
} from '@sunhit/analysis';
import type { OpenFile, Reader } from '../formats/read.js';
import type { SweepEntry } from '../formats/volume.js';
import { chooseChannels } from './channels.js';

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
  /** `odim`, `nexrad`, `cfradial`, `iris`, `rainbow` or `gamic`. */
  format?: string;
  /** What was doubtful in the file, and what was done about it. */
  notes?: string[];
}

export function scanEntry(entry: SweepEntry, settings: DetectionSettings, file: string): Detection {
  const miss = ruleOut(entry.outline(), settings.searchWindow);
  if (miss) return { hits: [], miss };
  const own = entry.detect?.(settings, file);
  if (own) return own;
  const channels = chooseChannels(entry.quantities());
  if (!channels) return { hits: [], miss: 'no-reflectivity' };
  const seconds = (): Sweep[] => channels.seconds.map((quantity) => entry.open(quantity));
  return detectHits(entry.open(channels.reflectivity), settings, file, seconds);
}

/** Throws only if no sweep at all can be read. */
export function scanVolume(
  { volume, reader, format }: OpenFile,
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
  if (volume.faults) warnings.push(...volume.faults);
  const notes = volume.notes ? [...volume.notes] : [];
  return {
    file,
    radar: volume.radar,
    hits,
    miss: hits.length > 0 ? null : miss,
    warnings,
    reader,
    format: format.name,
    notes,
  };
}
