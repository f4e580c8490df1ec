import type { Hit } from '@sunhit/analysis';
import type { FileScan } from '@sunhit/bindings/internal';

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
  /** Of an archive: every file in it, at any depth. */
  members?: Outcome[];
  /** What `other` may be of use for. */
  content?: 'text' | 'database';
}

export function outcomeOf(path: string, status: Outcome['status'], reason: string | null): Outcome {
  return { path, status, reason, radar: null, hits: [], neededLibrary: false, size: null, modifiedMs: null };
}

export function scanOutcome({ file, radar, hits, miss, warnings, reader }: FileScan): Outcome {
  const outcome =
    warnings.length > 0
      ? outcomeOf(file, 'error', warnings.join('; '))
      : outcomeOf(file, miss ? 'none' : 'hits', miss);
  outcome.radar = radar;
  outcome.hits = hits;
  outcome.neededLibrary = reader === 'h5wasm';
  return outcome;
}

/** An outcome and those of its members. */
export function withMembers(outcome: Outcome): Outcome[] {
  return outcome.members ? [...outcome.members, outcome] : [outcome];
}
