// Opens radar files of any format. HDF5 goes to the direct reader, and to h5wasm where that gives up.

import { SunhitError } from '@sunhit/analysis';
import { openDirect } from '../hdf5/direct.js';
import { type H5File, Unsupported } from '../hdf5/types.js';
import { identify, type Kind, notRadarData } from '../io/identify.js';
import { onDemand, whenReady } from '../io/pending.js';
import { type ByteSource, sliceSource } from '../io/source.js';
import { checkLimit } from '../limits.js';
import { ODIM } from './odim/format.js';
import { FORMATS } from './registry.js';
import type { Format, RadarFile, Volume } from './volume.js';

export type Reader = 'direct' | 'h5wasm';

/** A file, with its kind where the caller has asked for that already. */
export interface KnownFile extends RadarFile {
  kind?: Kind;
}

/** Valid only during the call that it is given to. */
export interface OpenFile {
  volume: Volume;
  format: Format;
  reader: Reader;
}

const NO_HEAD = new Uint8Array();

const libraryOpener = onDemand(async () => {
  const { loadLibrary, openWithLibrary } = await import('../hdf5/library.js');
  const library = await loadLibrary();
  return (source: ByteSource) => openWithLibrary(library, source);
});

function openHdf5(source: ByteSource, offset: number, reader: Reader): H5File {
  const proper = offset === 0 ? source : sliceSource(source, offset, source.size - offset);
  return reader === 'direct' ? openDirect(proper, true) : libraryOpener()(proper);
}

function useWith<Result>(reader: Reader, file: KnownFile, use: (opened: OpenFile) => Result): Result {
  const kind = file.kind ?? identify(file.source);
  if (kind.type !== 'hdf5' && kind.type !== 'format') throw notRadarData(kind);
  checkLimit('file size', file.source.size);
  if (kind.type === 'format')
    return use({ volume: kind.format.open(file), format: kind.format, reader: 'direct' });
  const hdf5 = openHdf5(file.source, kind.offset, reader);
  try {
    const format = FORMATS.find((each) => each.matches(NO_HEAD, hdf5.root)) as Format;
    if (hdf5.cutOff && format === ODIM) throw hdf5.cutOff;
    const volume = format.open(file, hdf5.root);
    if (hdf5.cutOff) volume.faults = [hdf5.cutOff.message];
    return use({ volume, format, reader });
  } catch (error) {
    // An early end is the cause of any other damage.
    throw hdf5.cutOff && error instanceof SunhitError && error.code === 'damaged-file' ? hdf5.cutOff : error;
  } finally {
    hdf5.close();
  }
}

/** The need for h5wasm may show at any point of the work, which then starts over. */
function withEitherReader<Result>(work: (reader: Reader) => Result): Result {
  try {
    return work('direct');
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return work('h5wasm');
  }
}

/**
 * Opens a file for the time of `use`, which may run several times and so must have no effect but its result.
 * @param reader Forces one of the HDF5 readers, for comparing them.
 * @throws Pending, for `whenReady`.
 */
export function useVolume<Result>(
  file: KnownFile,
  use: (opened: OpenFile) => Result,
  reader?: Reader,
): Result {
  return reader ? useWith(reader, file, use) : withEitherReader((either) => useWith(either, file, use));
}

/** `useVolume`, for several files that are open at once. */
export function useVolumes<Result>(files: readonly KnownFile[], use: (opened: OpenFile[]) => Result): Result {
  const openRest = (reader: Reader, opened: OpenFile[]): Result =>
    opened.length === files.length
      ? use(opened)
      : useWith(reader, files[opened.length], (next) => openRest(reader, [...opened, next]));
  return withEitherReader((reader) => openRest(reader, []));
}

/** `useVolume`, waiting for whatever it lacks. */
export function readVolume<Result>(
  file: KnownFile,
  use: (opened: OpenFile) => Result,
  reader?: Reader,
): Promise<Result> {
  return whenReady(() => useVolume(file, use, reader));
}
