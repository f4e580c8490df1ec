// The three kinds of container, each as a stream of what it holds.

import { pipeline, Readable, type Writable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32, createGunzip, gunzipSync } from 'node:zlib';
import type { Entry, Options, ZipFile } from 'yauzl';
import { type Bytes, collect, drain, shared } from './streams.js';

export interface Member {
  name: string;
  size: number;
  /** Valid until the next member is asked for. */
  bytes: Bytes;
}

const TAR_BLOCK = 512;
const PIECE_BYTES = 1 << 18;
/** Up to this size, a gzip is inflated at once on this thread: streams share four threads among all workers. */
const SMALL_BYTES = 16 * 2 ** 20;

export async function* gunzip(bytes: Bytes, size: number | null): Bytes {
  const small = size !== null && size <= SMALL_BYTES ? await collect(bytes, size) : null;
  let inflated: Buffer | undefined;
  try {
    if (small) inflated = gunzipSync(small, { maxOutputLength: 2 * SMALL_BYTES, chunkSize: PIECE_BYTES });
  } catch {
    // Too long or damaged: the stream below gives what there is, and then the fault.
  }
  if (inflated) yield inflated;
  else
    yield* pipeline(
      Readable.from(small ?? bytes, { objectMode: false }),
      createGunzip({ chunkSize: PIECE_BYTES }),
      () => {},
    );
}

export async function* tarMembers(bytes: Bytes): AsyncGenerator<Member> {
  // The option admits tars older than POSIX; the package has it, but its types lack it.
  const tar = (await import('tar-stream')).extract({ allowUnknownFormat: true } as object);
  let fault: unknown;
  let [received, membersEnd] = [0, 0];
  // The members before a fault in the input are sound, so the tar ends there and the fault comes last.
  async function* untilFault(): Bytes {
    try {
      for await (const piece of bytes) {
        received += piece.length;
        yield piece;
      }
    } catch (error) {
      fault = error;
    }
  }
  pipeline(Readable.from(untilFault(), { objectMode: false }), tar as unknown as Writable, () => {});
  try {
    for await (const entry of tar) {
      const { name, size, type } = entry.header;
      membersEnd = entry.offset + TAR_BLOCK * (1 + Math.ceil((size ?? 0) / TAR_BLOCK));
      const content = shared(entry as Bytes);
      if (type === 'file' || type === 'contiguous-file') yield { name, size: size ?? 0, bytes: content };
      await drain(content);
    }
  } catch (error) {
    fault ??= error;
  }
  if (fault) throw fault;
  // A whole tar closes with empty blocks. Without them, it was cut between two members.
  if (received <= membersEnd) throw new Error('unexpected end');
}

async function* zipContent(zip: ZipFile, entry: Entry): Bytes {
  const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
  let checksum = 0;
  for await (const piece of stream) {
    checksum = crc32(piece, checksum);
    yield piece;
  }
  if (checksum !== entry.crc32) throw new Error('it fails its checksum');
}

function nextEntry(zip: ZipFile): Promise<Entry | null> {
  return new Promise((resolve, reject) => {
    zip
      .removeAllListeners()
      .on('entry', resolve)
      .on('end', () => resolve(null))
      .on('error', reject)
      .readEntry();
  });
}

/** A zip has its index at the end, so it takes a path or all its bytes. */
export async function* zipMembers(source: string | Buffer): AsyncGenerator<Member> {
  const { default: yauzl } = await import('yauzl');
  // Names are only labels here, so one that could not be extracted safely is no fault.
  const options: Options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    const opened = (error: Error | null, file: ZipFile): void => (error ? reject(error) : resolve(file));
    if (typeof source === 'string') yauzl.open(source, options, opened);
    else yauzl.fromBuffer(source, options, opened);
  });
  try {
    for (let entry = await nextEntry(zip); entry; entry = await nextEntry(zip)) {
      const name = entry.fileName.toString();
      if (name.endsWith('/')) continue;
      const bytes = zipContent(zip, entry) as AsyncGenerator<Uint8Array>;
      yield { name, size: entry.uncompressedSize, bytes };
      await bytes.return(undefined);
    }
  } finally {
    zip.close();
  }
}
