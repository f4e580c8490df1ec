// Scans one file that is neither packed nor an archive.

import { type DetectionSettings, ruleOut, SunhitError } from '@sunhit/analysis';
import type { PlainFile } from '../containers/unpack.js';
import { type KnownFile, type OpenFile, useVolume } from '../formats/read.js';
import type { RadarFile } from '../formats/volume.js';
import { type Kind, notRadarData } from '../io/identify.js';
import { whenReady } from '../io/pending.js';
import { keepPieces } from '../io/pieces.js';
import { scanJoined } from './join.js';
import { nearSweepsOf } from './partners.js';
import { scanVolume, unlessDamaged, type VolumeScan } from './volume.js';

export interface ScanContext extends Pick<RadarFile, 'siteOf'> {
  settings: DetectionSettings;
  /** As for `scanVolume`. */
  isThorough?: boolean;
  /** An archive that begins with a long text is taken for one of hit lists, and is not read on. */
  endsAtLongText?: boolean;
  /** Takes each text, which then has no result of its own. */
  onText?(name: string, bytes: Uint8Array): void | Promise<void>;
  /** The members of a remote archive are scanned one by one. */
  isSerial?: boolean;
  /** Is called around the scan of each radar file within an input. */
  guard?(scan: () => Promise<VolumeScan>): Promise<VolumeScan>;
  /** Is called as bytes and files go by. */
  alive?(): void;
}

/** A file that was not scanned. */
export interface Unscanned {
  file: string;
  /** Its message does not name the file. */
  error: SunhitError;
  /** What else than radar data it is, if it can be opened as that. */
  content?: 'text' | 'database';
}

export type Scanned = VolumeScan | Unscanned;

export function isRadarData({ type }: Kind): boolean {
  return type === 'hdf5' || type === 'format';
}

export function passedOver(file: string, kind: Kind, isPacked: boolean): Unscanned {
  if (kind.type === 'database' && isPacked)
    return { file, error: new SunhitError('not-radar-data', 'a packed database; unpack it first') };
  const content = kind.type === 'text' || kind.type === 'database' ? kind.type : undefined;
  return { file, error: notRadarData(kind), content };
}

/** @throws Pending, or a SunhitError if the file cannot be read. */
export function scanKnown(file: KnownFile, { settings, isThorough }: ScanContext): VolumeScan {
  return useVolume(file, (opened) => scanVolume(opened, settings, file.name, isThorough));
}

/** The scan of a packed file whose start alone shows that the sun is far. */
function ruledOutByHead({ path, kind, head }: PlainFile, context: ScanContext): VolumeScan | undefined {
  if (kind.type !== 'format') return undefined;
  const volume = kind.format.preview?.({ source: head, name: path, siteOf: context.siteOf });
  const { searchWindow } = context.settings;
  if (!volume?.sweeps.every((entry) => ruleOut(entry.outline(), searchWindow))) return undefined;
  const { radar, site, sweeps, notes } = volume;
  const opened = { volume: { radar, site, sweeps, notes }, format: kind.format, reader: 'direct' } as const;
  return scanVolume(opened, context.settings, path);
}

function guarded(context: ScanContext, scan: () => VolumeScan): Promise<VolumeScan> {
  return context.guard ? context.guard(() => whenReady(scan)) : whenReady(scan);
}

/** @throws SunhitError, if nothing of the file can be read. */
export async function scanPlain(plain: PlainFile, context: ScanContext): Promise<Scanned> {
  const { path, kind } = plain;
  if (!isRadarData(kind)) return passedOver(path, kind, plain.isPacked);
  const early =
    !plain.isWhole && (await whenReady(() => unlessDamaged(() => ruledOutByHead(plain, context))));
  if (early) return early;
  const { source, cut } = await plain.whole();
  const file = { source, kind, name: path, siteOf: context.siteOf };
  const { settings, isThorough } = context;
  const scanWithNear = (opened: OpenFile): VolumeScan => {
    const scan = scanVolume(opened, settings, path, isThorough);
    if (scan.miss !== 'night' && scan.miss !== 'sun-not-near')
      scan.near = nearSweepsOf(opened.volume, settings);
    return scan;
  };
  const scan = await guarded(context, () => useVolume(file, scanWithNear)).catch((error) => {
    throw cut && error instanceof SunhitError ? cut : error;
  });
  if (cut) scan.warnings.unshift(cut.message);
  return scan;
}

/** A radar file to be kept open beside its siblings. Undefined for any other file. */
export async function held(plain: PlainFile, { siteOf }: ScanContext): Promise<KnownFile | undefined> {
  if (!isRadarData(plain.kind)) return undefined;
  const { source } = await plain.whole();
  keepPieces();
  return { source, kind: plain.kind, name: plain.path, siteOf };
}

/**
 * A file's scan with the moments of its siblings.
 * @param alone Its scan without them, whose warnings stay.
 */
export async function rescanJoined(
  alone: VolumeScan,
  file: KnownFile,
  siblings: KnownFile[],
  context: ScanContext,
): Promise<VolumeScan> {
  if (siblings.length === 0) return alone;
  try {
    const joined = await guarded(context, () => scanJoined(file, siblings, context.settings));
    return { ...joined, warnings: [...new Set([...alone.warnings, ...joined.warnings])] };
  } catch (error) {
    if (!(error instanceof SunhitError)) throw error;
    return {
      ...alone,
      warnings: [...alone.warnings, `cannot be joined with its siblings: ${error.message}`],
    };
  }
}
