// Tells from their content which files may hold other moments of the same sweeps.

import { type DetectionSettings, groupBy, ruleOut, type Site, wrap180 } from '@sunhit/analysis';
import type { Volume } from '../formats/volume.js';
import { isChannel, wantedBy } from './channels.js';
import { type NearSweeps, unlessDamaged, type VolumeScan } from './volume.js';

/** About 100 m. */
const SAME_SITE = 0.001;
/** The files of one sweep may state its start a little differently. */
const SAME_START_MS = 30_000;
/** So many files are held open beside one. */
export const MAX_PARTNERS = 48;

export function isSameSite(a: Site, b: Site): boolean {
  return (
    Math.abs(a.latitude - b.latitude) < SAME_SITE && Math.abs(wrap180(a.longitude - b.longitude)) < SAME_SITE
  );
}

/** Undefined if the sun is near no sweep that has a channel. */
export function nearSweepsOf({ sweeps }: Volume, settings: DetectionSettings): NearSweeps | undefined {
  const near = sweeps.flatMap((entry) => {
    // A format that finds the sun in its own way keeps all its moments in one file.
    const outline = entry.detect ? undefined : unlessDamaged(() => entry.outline());
    const quantities =
      outline && unlessDamaged(() => !ruleOut(outline, settings.searchWindow) && entry.quantities());
    return outline && quantities
      ? { startMs: outline.earliestMs, channels: quantities.filter(isChannel) }
      : [];
  });
  const channels = [...new Set(near.flatMap((sweep) => sweep.channels))];
  const starts = near.map(({ startMs }) => startMs);
  return channels.length > 0
    ? { channels, firstMs: Math.min(...starts), lastMs: Math.max(...starts) }
    : undefined;
}

/** Whether a file has something that the hits of another want. */
export function isPartner(own: VolumeScan, site: Site, near: NearSweeps | undefined): boolean {
  if (!near || !isSameSite(own.outline.site, site)) return false;
  // A copy of the file has nothing to add.
  const isNew = near.channels.some((quantity) => !own.near?.channels.includes(quantity));
  return isNew && wantedBy(own.hits).some((quantity) => near.channels.includes(quantity));
}

function isAtOnce(a: VolumeScan, b: VolumeScan): boolean {
  if (!a.near || !b.near) return false;
  const overlaps =
    a.near.firstMs <= b.near.lastMs + SAME_START_MS && b.near.firstMs <= a.near.lastMs + SAME_START_MS;
  // Files that share out one volume's time among unequal numbers of sweeps agree in its start alone.
  return overlaps || a.outline.earliestMs === b.outline.earliestMs;
}

/** For each scan whose hits other files can improve, those files. */
export function partnersOf(scans: readonly VolumeScan[]): Map<VolumeScan, VolumeScan[]> {
  const hourOf = ({ near }: VolumeScan): number => Math.floor((near?.firstMs ?? 0) / 3_600_000);
  const near = scans.filter((scan) => scan.near);
  const byHour = groupBy(near, hourOf);
  const partners = new Map<VolumeScan, VolumeScan[]>();
  for (const own of near.filter(({ hits }) => hits.length > 0)) {
    const found = [-1, 0, 1].flatMap((step) =>
      (byHour.get(hourOf(own) + step) ?? []).filter(
        (other) => other !== own && isAtOnce(own, other) && isPartner(own, other.outline.site, other.near),
      ),
    );
    if (found.length > 0) partners.set(own, found.slice(0, MAX_PARTNERS));
  }
  return partners;
}
