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
  type SweepOutline,
} from '@sunhit/analysis';
import type { OpenFile, Reader } from '../formats/read.js';
import type { SweepEntry, Volume } from '../formats/volume.js';
import { chooseChannels } from './channels.js';

/** What one radar file gave. */
export interface FileScan {
  file: string;
  radar: string;
  hits: Hit[];
  /** Why there is no hit; null if there is one. */
  miss: Miss | null;
  /** One for each sweep that could not be read, and for each option that is unknown. */
  warnings: string[];
  /** `h5wasm` if the file needed the full HDF5 library, which is much slower. */
  reader: Reader;
  /** `odim`, `nexrad`, `cfradial`, `iris`, `rainbow` or `gamic`. */
  format?: string;
  /** What was doubtful in the file, and what was done about it. */
  notes?: string[];
  /** Only of a file without reflectivity: the quantities that it has. */
  quantities?: string[];
}

/** Of a file's sweeps that are near the sun: the channels that they have, and when the first and the last start. */
export interface NearSweeps {
  channels: string[];
  firstMs: number;
  lastMs: number;
}

export interface VolumeScan extends FileScan {
  format: string;
  notes: string[];
  /** Over all the sweeps that could be read. */
  outline: SweepOutline;
  near?: NearSweeps;
}

/** The hits in a sweep's reflectivity, with ZDR from its second channels. */
export function detectInChannels(
  entry: Pick<SweepEntry, 'quantities' | 'open'>,
  settings: DetectionSettings,
  file: string,
): Detection {
  const channels = chooseChannels(entry.quantities());
  if (!channels) return { hits: [], miss: 'no-reflectivity' };
  const seconds = (): Sweep[] => channels.seconds.map((quantity) => entry.open(quantity));
  return detectHits(entry.open(channels.reflectivity), settings, file, seconds);
}

export function scanEntry(
  entry: SweepEntry,
  settings: DetectionSettings,
  file: string,
  outline = entry.outline(),
): Detection {
  const miss = ruleOut(outline, settings.searchWindow);
  if (miss) return { hits: [], miss };
  return entry.detect?.(settings, file) ?? detectInChannels(entry, settings, file);
}

/** Without its methods, so that it can cross to another thread. */
function plainOutline(outline: SweepOutline): SweepOutline {
  const { site, lowestElevation, highestElevation, earliestMs, latestMs } = outline;
  return { site, lowestElevation, highestElevation, earliestMs, latestMs };
}

function widen(whole: SweepOutline, part: SweepOutline): void {
  whole.lowestElevation = Math.min(whole.lowestElevation, part.lowestElevation);
  whole.highestElevation = Math.max(whole.highestElevation, part.highestElevation);
  whole.earliestMs = Math.min(whole.earliestMs, part.earliestMs);
  whole.latestMs = Math.max(whole.latestMs, part.latestMs);
}

/** The quantities of a volume in which no sweep has reflectivity. */
function quantitiesWithoutReflectivity({ sweeps }: Volume): string[] | undefined {
  const all = new Set<string>();
  for (const entry of sweeps) {
    const quantities = entry.quantities();
    if (chooseChannels(quantities)) return undefined;
    for (const quantity of quantities) all.add(quantity);
  }
  return [...all].sort();
}

/**
 * @param isThorough Looks at the quantities even where the sun is far, which costs more reading.
 * @throws SunhitError, only if no sweep at all can be read.
 */
export function scanVolume(
  { volume, reader, format }: OpenFile,
  settings: DetectionSettings,
  file: string,
  isThorough = false,
): VolumeScan {
  const hits: Hit[] = [];
  const warnings: string[] = [];
  let miss: Miss = 'night';
  const isDark = !isThorough && volume.outline && ruleOut(volume.outline, settings.searchWindow) === 'night';
  let outline = isDark && volume.outline ? plainOutline(volume.outline) : undefined;
  for (const entry of isDark ? [] : volume.sweeps) {
    try {
      const own = entry.outline();
      if (outline) widen(outline, own);
      else outline = plainOutline(own);
      const detection = scanEntry(entry, settings, file, own);
      if (detection.miss) miss = nearerMiss(miss, detection.miss);
      else hits.push(...detection.hits);
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      warnings.push(`${entry.name}: ${error.message}`);
      if (warnings.length === volume.sweeps.length) throw new SunhitError(error.code, warnings[0]);
    }
  }
  const mayLackReflectivity =
    hits.length + warnings.length === 0 && (isThorough || miss === 'no-reflectivity');
  const quantities = mayLackReflectivity
    ? unlessDamaged(() => quantitiesWithoutReflectivity(volume))
    : undefined;
  if (volume.faults) warnings.push(...volume.faults);
  const scan: VolumeScan = {
    file,
    radar: volume.radar,
    hits,
    miss: hits.length > 0 ? null : miss,
    warnings,
    reader,
    format: format.name,
    notes: volume.notes ? [...volume.notes] : [],
    outline: outline as SweepOutline,
  };
  if (quantities) scan.quantities = quantities;
  return scan;
}

/** For what is only looked at in passing. Whoever needs it reports its damage. */
export function unlessDamaged<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SunhitError) return undefined;
    throw error;
  }
}

/** The time of a sweep's earliest ray. */
export function startOf(sweep: Sweep): number {
  let startMs = Number.POSITIVE_INFINITY;
  for (let ray = 0; ray < sweep.rays; ray++)
    if (sweep.rayTimeMs(ray) < startMs) startMs = sweep.rayTimeMs(ray);
  return startMs;
}
