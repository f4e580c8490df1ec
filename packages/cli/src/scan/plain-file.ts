// The fast path: a file that can be read in place, without waiting for anything.

import { SunhitError } from '@sunhit/analysis';
import {
  type ByteSource,
  identify,
  isRadarData,
  Pending,
  passedOver,
  type ScanContext,
  scanKnown,
} from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import type { Opened, Opener } from './opener.js';
import { type Expandable, faultOutcome, type Outcome, scanOutcome } from './outcome.js';

/** A smaller archive is not worth spreading over the workers, and a smaller packed file is no task of its own. */
export const LARGE_BYTES = 8 << 20;

/** A file that takes more than the fast path. */
export interface Slow {
  status: 'slow';
  isLarge: boolean;
}

export function stamped(outcome: Outcome, opened: Opened | undefined): Outcome {
  outcome.size = opened?.stamp?.size ?? null;
  outcome.modifiedMs = opened?.stamp?.modifiedMs ?? null;
  if (opened?.stamp && 'version' in opened.stamp) outcome.version = opened.stamp.version;
  return outcome;
}

const PLAIN_HDF5 = { type: 'hdf5', offset: 0 } as const;
let wasPlainHdf5 = false;

/** After one HDF5 file the next is mostly one too, and trying that saves the read that would tell. */
function scanIfHdf5(source: ByteSource, path: string, context: ScanContext): Outcome | undefined {
  try {
    return scanOutcome(scanKnown({ source, kind: PLAIN_HDF5, name: path, siteOf: context.siteOf }, context));
  } catch (error) {
    if (error instanceof SunhitError) return undefined;
    throw error;
  }
}

export function scanPlainFile(
  found: Found,
  opener: Opener,
  context: ScanContext,
): Outcome | Expandable | Slow {
  const { path } = found;
  if (found.group || found.url) return { status: 'slow', isLarge: false };
  let opened: Opened | undefined;
  try {
    opened = opener.open(found);
    const { content: source, stamp } = opened;
    if ('bytes' in source) return { status: 'slow', isLarge: false };
    const outcome = wasPlainHdf5 && source.size > 0 && scanIfHdf5(source, path, context);
    if (outcome) return stamped(outcome, opened);
    const kind = identify(source);
    wasPlainHdf5 = kind.type === 'hdf5' && kind.offset === 0;
    const { type } = kind;
    const isLarge = source.size >= LARGE_BYTES;
    if ((type === 'tar' || type === 'zip') && isLarge && stamp)
      return { status: 'expandable', type, path, size: stamp.size, modifiedMs: stamp.modifiedMs as number };
    if (type === 'tar' || type === 'zip' || type === 'codec') return { status: 'slow', isLarge };
    const scan = isRadarData(kind)
      ? scanKnown({ source, kind, name: path, siteOf: context.siteOf }, context)
      : passedOver(path, kind, !stamp);
    return stamped(scanOutcome(scan), opened);
  } catch (error) {
    if (error instanceof Pending) return { status: 'slow', isLarge: false };
    return stamped(faultOutcome(path, error), opened);
  } finally {
    opened?.close?.();
  }
}
