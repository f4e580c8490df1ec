// Joins the moments of a sweep that lie in several files. Of those files, the one with the preferred reflectivity
// gives the sweep's hits and the others give none. So each file can be scanned on its own, in any order and on
// any machine, and every ray still gives one hit.

import { type Detection, type DetectionSettings, SunhitError, type Sweep } from '@sunhit/analysis';
import { type KnownFile, useVolume, useVolumes } from '../formats/read.js';
import type { SweepEntry, Volume } from '../formats/volume.js';
import { chooseChannels, isChannel } from './channels.js';
import { isSameSite } from './partners.js';
import { detectInChannels, scanVolume, startOf, unlessDamaged, type VolumeScan } from './volume.js';

const SAME_ELEVATION = 0.06;
/** Less than any antenna takes for a turn. */
const SAME_TIME_MS = 4000;

const YIELDED = 'a sibling file has a better reflectivity of the same sweeps, and gives their hits';

interface Named {
  name: string;
  volume: Volume;
}

/** A sweep as one file has it. */
interface Part {
  file: string;
  entry: SweepEntry;
  sweep: Sweep;
  startMs: number;
}

function partsOf({ name, volume }: Named): Part[] {
  return volume.sweeps.flatMap((entry) => {
    const quantity = unlessDamaged(() => entry.quantities())?.find(isChannel);
    const sweep = quantity === undefined ? undefined : unlessDamaged(() => entry.open(quantity));
    return sweep ? { file: name, entry, sweep, startMs: startOf(sweep) } : [];
  });
}

/** The same turn of the antenna among another file's sweeps. */
function twinOf(own: Part, ownParts: Part[], others: Part[]): Part | undefined {
  const isLevel = ({ sweep }: Part): boolean =>
    Math.abs(sweep.elevation - own.sweep.elevation) < SAME_ELEVATION;
  const apart = ({ sweep, startMs }: Part): number =>
    Math.abs(startMs - own.startMs) + SAME_TIME_MS * Math.abs(sweep.elevation - own.sweep.elevation);
  const level = others.filter(isLevel);
  const nearest = level.toSorted((a, b) => apart(a) - apart(b))[0];
  if (!nearest || apart(nearest) < SAME_TIME_MS) return nearest;
  // Files with unequal numbers of sweeps share one volume's time out differently.
  if (own.sweep.timeSource !== 'volume' || nearest.sweep.timeSource !== 'volume') return undefined;
  const firstMs = (parts: Part[]): number => Math.min(...parts.map(({ startMs }) => startMs));
  const ownLevel = ownParts.filter(isLevel);
  const isSameVolume = Math.abs(firstMs(others) - firstMs(ownParts)) < SAME_TIME_MS;
  return isSameVolume && level.length === ownLevel.length ? level[ownLevel.indexOf(own)] : undefined;
}

function joinedVolume(own: Named, siblings: Named[]): Volume {
  const { volume } = own;
  const faults: string[] = [];
  const notes = new Set<string>();
  const ownParts = partsOf(own);
  const otherParts = siblings.filter((each) => isSameSite(volume.site, each.volume.site)).map(partsOf);

  function detectJoined(part: Part, settings: DetectionSettings, file: string): Detection | null {
    // Its own quantities come first, so a file gives its hits up only to a better reflectivity.
    const parts = [part, ...otherParts.flatMap((others) => twinOf(part, ownParts, others) ?? [])];
    if (parts.length < 2) return null;
    const quantities = parts.flatMap(({ entry }) => entry.quantities());
    const holder = (quantity: string): Part =>
      parts.find(({ entry }) => entry.quantities().includes(quantity)) as Part;
    const channels = chooseChannels(quantities);
    if (!channels) return null;
    const open = (quantity: string): Sweep => holder(quantity).entry.open(quantity);
    try {
      if (holder(channels.reflectivity) === part)
        return detectInChannels({ quantities: () => quantities, open }, settings, file);
      // Its gates must be sound before this file's are given up.
      open(channels.reflectivity).moment.read();
      notes.add(YIELDED);
      return { hits: [], miss: 'no-reflectivity' };
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      const names = parts.flatMap((each) => (each === part ? [] : each.file)).join(', ');
      faults.push(`${part.entry.name}: cannot be joined with ${names}: ${error.message}`);
      return null;
    }
  }

  const sweeps = volume.sweeps.map((entry): SweepEntry => {
    const part = ownParts.find((each) => each.entry === entry);
    return {
      name: entry.name,
      outline: () => entry.outline(),
      quantities: () => entry.quantities(),
      open: (quantity) => entry.open(quantity),
      detect: (settings, file) =>
        entry.detect?.(settings, file) ?? (part ? detectJoined(part, settings, file) : null),
    };
  });
  return {
    radar: volume.radar,
    site: volume.site,
    sweeps,
    get faults() {
      return [...(volume.faults ?? []), ...faults];
    },
    get notes() {
      return new Set([...(volume.notes ?? []), ...notes]);
    },
  };
}

/**
 * Scans a file with the moments that its siblings add. A sibling that cannot be opened is left out: its own scan names it.
 * @throws Pending, or as `scanVolume` does.
 */
export function scanJoined(file: KnownFile, siblings: KnownFile[], settings: DetectionSettings): VolumeScan {
  const files = [file, ...siblings.filter((each) => unlessDamaged(() => useVolume(each, () => true)))];
  return useVolumes(files, (opened) => {
    const [own, ...others] = opened.map(({ volume }, i) => ({ name: files[i].name, volume }));
    return scanVolume({ ...opened[0], volume: joinedVolume(own, others) }, settings, file.name);
  });
}
