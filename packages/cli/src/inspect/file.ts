// Reads all that `inspect` shows of a radar file.

import {
  type DetectionSettings,
  HARDWARE_NAMES,
  type Hit,
  isoTime,
  MISSES,
  type Miss,
  type RayProfile,
  type ResolvedHardware,
  rayProfile,
  type Site,
  SunhitError,
  type Sweep,
  sunAt,
  type TimeSource,
} from '@sunhit/analysis';
import {
  chooseChannels,
  HARDWARE_LABELS,
  type OpenFile,
  type SweepEntry,
  scanEntry,
  startOf,
  withUnit,
} from '@sunhit/bindings/internal';
import { counted } from '../terminal.js';

/** As much as could be read of a sweep. */
export interface InspectedSweep {
  name: string;
  elevation?: string;
  start?: string;
  sunElevation?: string;
  size?: string;
  quantity?: string;
  metadata?: string;
  result: string;
  isUnreadable?: boolean;
  /** A hit has no profile if it did not come from the gates of a ray. */
  hits: { hit: Hit; profile?: RayProfile }[];
}

export interface InspectedFile {
  path: string;
  radar: string;
  site: Site;
  format: string;
  reader: OpenFile['reader'];
  sweeps: InspectedSweep[];
  faults: string[];
  notes: string[];
}

const TIME_SOURCES: Record<TimeSource, string> = {
  ray: 'stamped on each ray',
  sweep: "from the sweep's start and the ray's place in it",
  volume: "estimated: the sweeps all carry the volume's time",
  list: 'from a list',
};

/** @param hardware The sweep's, or a hit's own where that did not come from the sweep's gates. */
function describeMetadata(sweep: Sweep, hardware: ResolvedHardware | Hit): string {
  const line = (label: string, value: string): string => `  ${label.padEnd(21)}${value}\n`;
  const lines = HARDWARE_NAMES.flatMap((name) => {
    const value = hardware[name];
    const remark = hardware.defaults.includes(name) ? '  (default: the file has no value to trust)' : '';
    return value === null ? [] : line(HARDWARE_LABELS[name][0], `${withUnit(name, value)}${remark}`);
  });
  if (typeof hardware.radomeLossDb === 'number')
    lines.push(line('radome loss', `${hardware.radomeLossDb} dB`));
  const doubt = sweep.timeErrorS ? `; they may be ${Math.round(sweep.timeErrorS)} s off` : '';
  return lines.join('') + line('times', `${TIME_SOURCES[sweep.timeSource]}${doubt}`);
}

function inspectSweep(entry: SweepEntry, file: string, settings: DetectionSettings): InspectedSweep {
  const inspected: InspectedSweep = { name: entry.name, result: '', hits: [] };
  try {
    const nominal = entry.outline();
    const { site, earliestMs, lowestElevation, highestElevation } = nominal.refine?.() ?? nominal;
    const date = (startMs: number): void => {
      inspected.start = isoTime(startMs).slice(0, 19).replace('T', ' ');
      inspected.sunElevation = sunAt(site, startMs).elevation.toFixed(2);
    };
    date(earliestMs);
    const channels = chooseChannels(entry.quantities());
    const sweep = channels && entry.open(channels.reflectivity);
    inspected.elevation = (sweep?.elevation ?? (lowestElevation + highestElevation) / 2).toFixed(2);
    if (!sweep)
      return { ...inspected, result: `no reflectivity, only ${entry.quantities().join(', ') || 'nothing'}` };
    date(startOf(sweep));
    inspected.size = `${sweep.rays} × ${sweep.gates} of ${Math.round(1000 * sweep.gateLengthKm)} m`;
    inspected.quantity = [channels.reflectivity, ...channels.seconds].join(', ');
    inspected.metadata = describeMetadata(sweep, sweep.hardware());
    const { hits, miss } = scanEntry(entry, settings, file);
    const isFromGates = (hit: Hit): boolean => hit.quantity === sweep.moment.quantity;
    if (!hits.every(isFromGates)) {
      inspected.quantity = hits[0].quantity;
      inspected.metadata = describeMetadata(sweep, hits[0]);
    }
    return {
      ...inspected,
      result: hits.length > 0 ? counted(hits.length, 'hit') : MISSES[miss as Miss],
      hits: hits.map((hit) => ({
        hit,
        profile: isFromGates(hit) ? rayProfile(sweep, hit, settings) : undefined,
      })),
    };
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    return { ...inspected, result: `unreadable: ${error.message}`, isUnreadable: true };
  }
}

export function inspectFile(
  { volume, format, reader }: OpenFile,
  path: string,
  settings: DetectionSettings,
): InspectedFile {
  const sweeps = volume.sweeps.map((entry) => inspectSweep(entry, path, settings));
  const { radar, site, faults = [], notes = [] } = volume;
  return { path, radar, site, format: format.title, reader, sweeps, faults: [...faults], notes: [...notes] };
}
