import { messageOf, SunhitError } from '@sunhit/analysis';
import { openPath } from '#platform';
import { unpack } from '../containers/unpack.js';
import { type ByteSource, bytesSource, readBytes } from '../io/source.js';
import { joined, streamOf } from '../io/streams.js';
import { checkLimit } from '../limits.js';
import { isUrl, nameOfUrl } from '../remote/names.js';
import type { UrlOptions } from '../remote/open.js';

/** A file: its path (in Node), its `s3://`, `https://` or `http://` address, its bytes, or a Blob or File. */
export type Input = string | URL | Uint8Array | ArrayBuffer | Blob;

/** From this size on, a Blob is read in ranges. A smaller one is read sooner whole than in a few of them. */
const LARGE_BLOB_BYTES = 4 << 20;

export function isRemote(input: Input): input is string | URL {
  return typeof input === 'string' ? isUrl(input) : input instanceof URL && input.protocol !== 'file:';
}

export function nameOf(input: Input): string {
  if (isRemote(input) || input instanceof URL) return nameOfUrl(input as string | URL);
  return typeof input === 'string' ? input : ((input as File | undefined)?.name ?? '(bytes)');
}

async function openBlob(blob: Blob): Promise<ByteSource> {
  if (blob.size >= LARGE_BLOB_BYTES) return (await import('../io/ranges.js')).blobSource(blob);
  try {
    return bytesSource(new Uint8Array(await blob.arrayBuffer()));
  } catch (cause) {
    throw new SunhitError('unreadable-file', messageOf(cause), { cause });
  }
}

async function open(input: Input): Promise<ByteSource> {
  if (typeof input === 'string' || input instanceof URL) return openPath(input as string);
  if (ArrayBuffer.isView(input))
    return bytesSource(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  if (input instanceof ArrayBuffer) return bytesSource(new Uint8Array(input));
  if (input instanceof Blob) return openBlob(input);
  throw new SunhitError(
    'invalid-argument',
    'an input must be a path, a URL, a Uint8Array, an ArrayBuffer or a Blob',
  );
}

export function readAll(source: ByteSource): Uint8Array<ArrayBuffer> {
  checkLimit('file size', source.size);
  return readBytes(source, 0, source.size);
}

/** The same error with a file's name before it. */
export function naming(name: string, error: SunhitError): SunhitError {
  return new SunhitError(error.code, `${name}: ${error.message}`, { cause: error.cause });
}

/** Opens an input, as it is, for the time of `use`. That starts over if a remote file is replaced meanwhile. */
export async function withSource<Result>(
  input: Input,
  use: (source: ByteSource) => Promise<Result>,
  options?: UrlOptions,
): Promise<Result> {
  if (isRemote(input)) return (await import('../remote/open.js')).withUrl(input, use, options);
  const source = await open(input);
  try {
    return await use(source);
  } finally {
    source.close?.();
  }
}

/** `withSource`, for an input that is read to its end. `use` runs once, and meets no Pending. */
export async function withWholeSource<Result>(
  input: Input,
  use: (source: ByteSource) => Promise<Result>,
  options?: UrlOptions,
): Promise<Result> {
  if (!isRemote(input) && !(input instanceof Blob)) return withSource(input, use);
  const fetchAll = async (source: ByteSource): Promise<ByteSource> => {
    checkLimit('file size', source.size);
    if (!source.isRemote) return source;
    const pieces: Uint8Array[] = [];
    for await (const piece of streamOf(source)) pieces.push(piece);
    return bytesSource(joined(pieces));
  };
  return use(await withSource(input, fetchAll, options));
}

/** Opens an input that holds one file, unpacked if need be, and puts its name before any error. */
export async function withInput<Result>(
  input: Input,
  name: string,
  use: (source: ByteSource) => Result | Promise<Result>,
): Promise<Result> {
  const results: Result[] = [];
  const faults: SunhitError[] = [];
  try {
    await withWholeSource(input, (content) =>
      unpack(name, content, {
        async file({ whole }) {
          if (results.length + faults.length > 0)
            throw new SunhitError('not-radar-data', 'it is an archive of several files: unpack it');
          const { source, cut } = await whole();
          if (cut) throw cut;
          results.push(await use(source));
        },
        fault: (_path, error) => void (faults.length === 0 && faults.push(error)),
      }),
    );
    if (results.length === 0 || faults.length > 0)
      throw faults[0] ?? new SunhitError('not-radar-data', 'it is an empty archive');
    return results[0];
  } catch (error) {
    throw error instanceof SunhitError ? naming(name, error) : error;
  }
}
