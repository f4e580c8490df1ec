import { type Hit, SunhitError, type SweepOutline } from '@sunhit/analysis';
import type { ArchiveType, InputScan, Scanned } from '@sunhit/bindings/internal';
import type { Stamped } from '../files/found.js';

/** What became of a file. The database stores `status` and `reason` as they are. */
export interface Outcome {
  path: string;
  /** `other` is no polar radar data. With `error`, the sweeps that could be read may still have given hits. */
  status: 'hits' | 'none' | 'other' | 'error' | 'archive';
  /** With `none`, a Miss; with `other` and `error`, words. */
  reason: string | null;
  radar: string | null;
  hits: Hit[];
  neededLibrary: boolean;
  /** Of a file on disk, as it was when it was opened. */
  size: number | null;
  modifiedMs: number | null;
  /** Of a remote file: its ETag. */
  version?: string | null;
  /** Of an error that every other file would meet too, such as wrong keys. */
  endsRun?: true;
  format: string | null;
  outline: SweepOutline | null;
  notes?: string[];
  /** Of a file without reflectivity. */
  quantities?: string[];
  /** Of an archive: every file in it, at any depth, that has no outcome of its own. */
  members?: Outcome[];
  /** Of an archive whose files came before it, as outcomes of their own. */
  isExpanded?: boolean;
  /** Of an archive that was taken for one of hit lists by its first file, and may hold radar files too. */
  isUnread?: boolean;
  /** What `other` may be of use for. */
  content?: 'text' | 'database';
  /** Of a file that siblings could add to: the stamps of those that there were. */
  siblings?: string;
}

/** A file that is left to another task. */
export interface Deferred {
  status: 'deferred';
  /** How many such files make a task. */
  perTask: number;
}

/** An archive whose files are to be spread over the workers. */
export interface Expandable extends Stamped {
  status: 'expandable';
  type: ArchiveType;
}

export function outcomeOf(path: string, status: Outcome['status'], reason: string | null): Outcome {
  return {
    path,
    status,
    reason,
    radar: null,
    hits: [],
    neededLibrary: false,
    size: null,
    modifiedMs: null,
    format: null,
    outline: null,
  };
}

/** Anything but a SunhitError is a fault of the program, and is thrown on. */
export function faultOutcome(path: string, error: unknown): Outcome {
  if (!(error instanceof SunhitError)) throw error;
  return outcomeOf(path, error.code === 'not-radar-data' ? 'other' : 'error', error.message);
}

export function scanOutcome(scan: Scanned): Outcome {
  if ('error' in scan) return { ...faultOutcome(scan.file, scan.error), content: scan.content };
  const { file, miss, warnings } = scan;
  const outcome =
    warnings.length > 0
      ? outcomeOf(file, 'error', warnings.join('; '))
      : outcomeOf(file, miss ? 'none' : 'hits', miss);
  outcome.radar = scan.radar;
  outcome.hits = scan.hits;
  outcome.neededLibrary = scan.reader === 'h5wasm';
  outcome.format = scan.format;
  outcome.outline = scan.outline;
  if (scan.notes.length > 0) outcome.notes = scan.notes;
  if (scan.quantities) outcome.quantities = scan.quantities;
  return outcome;
}

export function inputOutcome(path: string, { isArchive, isUnread, scans }: InputScan): Outcome {
  const outcomes = scans.map(scanOutcome);
  if (!isArchive) return isUnread ? { ...outcomes[0], isUnread } : outcomes[0];
  const own = outcomes.find((outcome) => outcome.path === path) ?? outcomeOf(path, 'archive', null);
  return { ...own, members: outcomes.filter((outcome) => outcome.path !== path) };
}

/** An outcome and those of its members. */
export function withMembers(outcome: Outcome): Outcome[] {
  return outcome.members ? [...outcome.members, outcome] : [outcome];
}
