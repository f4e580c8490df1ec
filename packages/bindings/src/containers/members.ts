// Lists the files in an archive and opens them, in place wherever that is possible.

import { SunhitError } from '@sunhit/analysis';
import { CODECS } from '../codecs/registry.js';
import { Pending, whenReady } from '../io/pending.js';
import { type ByteSource, sliceSource } from '../io/source.js';
import { type Bytes, streamOf } from '../io/streams.js';
import { checkLimit } from '../limits.js';
import { type ArchiveType, type Chain, damaged, type Entry, headerReader } from './entry.js';
import { sparseSource } from './sparse.js';
import { tarChain } from './tar.js';
import { storedInZip, zipChain } from './zip.js';

/** Bytes that can be read only in order. */
export interface Streamed {
  bytes: Bytes;
  /** The same bytes from their start, unless they come from a pipe. */
  again?(): Bytes;
}

export type Content = ByteSource | Streamed;

/** The methods of a zip (APPNOTE 4.4.5) besides 0, stored, and 8, deflate. */
const ZIP_CODECS: Record<number, string | undefined> = { 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const DEFLATE = 8;

/** Radar files are larger. A tar whose first files are all this small is counted before any more is read. */
const TINY_BYTES = 4096;
const TINY_FILES = 200;

/** @throws Pending. */
export function chainOf(source: ByteSource, type: ArchiveType): Chain {
  return type === 'zip' ? zipChain(source) : tarChain(headerReader(source));
}

/** Calls `visit` for each file of a chain, with the position of its step. */
export async function forEachEntry(chain: Chain, visit: (entry: Entry, at: number) => void): Promise<void> {
  let at = chain.first;
  await whenReady(() => {
    for (let step = chain.stepAt(at); step; at = step.next, step = chain.stepAt(at))
      if (step.entry) visit(step.entry, at);
  });
}

/** Refuses an archive of too many files by its headers alone. Its damage is left for whoever reads the files. */
export async function checkCount(chain: Chain): Promise<void> {
  let count = 0;
  await forEachEntry(chain, () => checkLimit('files in an archive', ++count)).catch((error) => {
    if (!(error instanceof SunhitError) || error.code === 'limit-exceeded') throw error;
  });
}

/**
 * The files of an archive, in its order.
 * @param countAhead Refuses the archive if it has too many files. It is called once, and only if that looks likely.
 */
export async function* entriesOf(chain: Chain, countAhead?: () => Promise<void>): AsyncGenerator<Entry> {
  checkLimit('files in an archive', chain.count ?? 0);
  let [count, bytes] = [0, 0];
  for (let at = chain.first; ; ) {
    let step: ReturnType<Chain['stepAt']>;
    try {
      step = chain.stepAt(at);
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      await error.supply();
      continue;
    }
    if (!step) return;
    at = step.next;
    if (!step.entry) continue;
    checkLimit('files in an archive', ++count);
    bytes += step.entry.storedSize;
    if (countAhead && chain.count === undefined && count >= TINY_FILES && bytes < count * TINY_BYTES) {
      await countAhead();
      countAhead = undefined;
    }
    yield step.entry;
  }
}

/** The files of an archive that can be read in place. */
export async function* entriesIn(source: ByteSource, type: ArchiveType): AsyncGenerator<Entry> {
  yield* entriesOf(await whenReady(() => chainOf(source, type)), () => checkCount(chainOf(source, type)));
}

async function* unzipped(stored: ByteSource, method: number, crc: number): Bytes {
  const { crc32, decodeDeflate } = await import('../codecs/deflate.js');
  const codec = CODECS.find(({ name }) => name === ZIP_CODECS[method]);
  const decode = method === DEFLATE ? decodeDeflate : await codec?.load();
  if (!decode) {
    const cure = 'pack it again with deflate, or unpack it';
    throw new SunhitError('unreadable-file', `sunhit does not read method ${method} of zip; ${cure}`);
  }
  let found = 0;
  for await (const piece of decode(streamOf(stored))) {
    found = crc32(piece, found);
    yield piece;
  }
  if (found >>> 0 !== crc) throw damaged('zip', 'it fails its checksum');
}

/** A tar's file, from its stored bytes. */
export function expanded(stored: ByteSource, { stretches, size }: Entry): ByteSource {
  return stretches ? sparseSource(stored, stretches, size) : stored;
}

/**
 * A file in an archive. It is valid as long as the archive is open.
 * @throws Pending.
 */
export function contentOf(archive: ByteSource, entry: Entry): Content {
  const { zip, offset, storedSize } = entry;
  if (!zip) {
    const present = Math.max(0, Math.min(storedSize, archive.size - offset));
    return expanded(sliceSource(archive, offset, present), entry);
  }
  if (zip.isEncrypted) throw new SunhitError('unreadable-file', 'it is encrypted; unpack the zip first');
  const stored = storedInZip(archive, entry);
  if (zip.method === 0) return stored;
  const again = (): Bytes => unzipped(stored, zip.method, zip.crc);
  return { bytes: again(), again };
}
