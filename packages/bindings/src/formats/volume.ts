// The seam between file formats and the scan: a format is a function that gives a Volume.

import type { Site, Sweep, SweepOutline } from '@sunhit/analysis';
import { openDirect } from '../hdf5/direct.js';
import { type H5File, Unsupported } from '../hdf5/types.js';
import type { ByteSource } from '../io/source.js';
import { openOdim } from './odim/volume.js';

/** Each method may throw a SunhitError, which costs only this sweep. */
export interface SweepEntry {
  name: string;
  /** Called for every sweep of every file, so it must be cheap. */
  outline(): SweepOutline;
  /** Called only if the sun may be near. Null if the sweep has no reflectivity. */
  open(): Sweep | null;
  quantities(): string[];
}

export interface Volume {
  radar: string;
  site: Site;
  sweeps: SweepEntry[];
}

export type Reader = 'direct' | 'h5wasm';
export type VolumeUser<Result> = (volume: Volume, reader: Reader) => Result;

function useFile<Result>(file: H5File, reader: Reader, use: VolumeUser<Result>): Result {
  try {
    return use(openOdim(file.root), reader);
  } finally {
    file.close();
  }
}

/** Undefined if the file needs h5wasm, which may show at any point of `use`. */
export function readDirectly<Result>(source: ByteSource, use: VolumeUser<Result>): Result | undefined {
  try {
    return useFile(openDirect(source), 'direct', use);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

export async function readWithLibrary<Result>(source: ByteSource, use: VolumeUser<Result>): Promise<Result> {
  const { loadLibrary, openWithLibrary } = await import('../hdf5/library.js');
  return useFile(openWithLibrary(await loadLibrary(), source), 'h5wasm', use);
}

/** `use` may be called twice, so it must have no effect but its result. */
export async function readVolume<Result>(source: ByteSource, use: VolumeUser<Result>): Promise<Result> {
  return readDirectly(source, use) ?? readWithLibrary(source, use);
}
