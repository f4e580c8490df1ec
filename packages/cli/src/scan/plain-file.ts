// The fast path: an HDF5 file on disk that the direct reader knows.

import { type DetectionSettings, SunhitError } from '@sunhit/analysis';
import {
  type ByteSource,
  openPath,
  Pending,
  readBytes,
  scanVolume,
  useVolume,
} from '@sunhit/bindings/internal';
import { HEAD_BYTES, type Kind, kindOf } from '../files/kinds.js';
import { type Outcome, outcomeOf, scanOutcome } from './outcome.js';

/** A file that takes more than the fast path. */
export interface Deferred {
  path: string;
  status: 'deferred';
  kind: Kind;
  size: number;
  modifiedMs: number;
}

/** Anything but a SunhitError is a fault of the program, and is thrown on. */
export function faultOutcome(path: string, error: unknown): Outcome {
  if (!(error instanceof SunhitError)) throw error;
  return outcomeOf(path, error.code === 'not-radar-data' ? 'other' : 'error', error.message);
}

export function otherOutcome(path: string, kind: 'text' | 'database' | 'binary' | 'empty'): Outcome {
  if (kind === 'empty') return outcomeOf(path, 'error', 'the file is empty');
  if (kind === 'binary')
    return outcomeOf(path, 'other', 'not radar data: neither HDF5 nor a tar, zip or gzip');
  const what = kind === 'text' ? 'text' : 'an SQLite database';
  return {
    ...outcomeOf(path, 'other', `${what}, not radar data; hit lists and databases are for \`sunhit fit\``),
    content: kind,
  };
}

function scanSource(path: string, source: ByteSource, settings: DetectionSettings): Outcome | Kind {
  let fault: Outcome | undefined;
  try {
    return scanOutcome(useVolume({ source, name: path }, (opened) => scanVolume(opened, settings, path)));
  } catch (error) {
    if (error instanceof Pending) return 'hdf5';
    fault = faultOutcome(path, error);
    if (fault.status === 'error') return fault;
  }
  const kind = kindOf(readBytes(source, 0, HEAD_BYTES));
  if (kind === 'hdf5') return fault ?? kind;
  return kind === 'gzip' || kind === 'tar' || kind === 'zip' ? kind : otherOutcome(path, kind);
}

export function scanPlainFile(path: string, settings: DetectionSettings): Outcome | Deferred {
  let source: ReturnType<typeof openPath> | undefined;
  try {
    source = openPath(path);
    const { size, modifiedMs } = source;
    const result = scanSource(path, source, settings);
    if (typeof result === 'string') return { path, status: 'deferred', kind: result, size, modifiedMs };
    result.size = size;
    result.modifiedMs = modifiedMs;
    return result;
  } catch (error) {
    return faultOutcome(path, error);
  } finally {
    source?.close();
  }
}
