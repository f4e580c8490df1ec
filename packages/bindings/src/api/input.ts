import { messageOf, SunhitError } from '@sunhit/analysis';
import { openPath } from '#platform';
import { type ByteSource, bytesSource, hasTarMark, readBytes, TAR_HEADER_BYTES } from '../io/source.js';
import { checkLimit, LIMITS, type Limit } from '../limits.js';

/** A file: its path (in Node), its bytes, or a Blob or File. */
export type Input = string | Uint8Array | ArrayBuffer | Blob;

export function nameOf(input: Input): string {
  return typeof input === 'string' ? input : ((input as File | undefined)?.name ?? '(bytes)');
}

async function collect(blob: Blob, limit: Limit, gunzip: boolean): Promise<Uint8Array> {
  try {
    if (!gunzip) {
      checkLimit(limit, blob.size);
      return new Uint8Array(await blob.arrayBuffer());
    }
    const reader = blob.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      pieces.push(piece.value);
      size += piece.value.length;
      if (size > LIMITS[limit]) await reader.cancel();
      checkLimit(limit, size);
    }
    return await collect(new Blob(pieces), limit, false);
  } catch (cause) {
    if (cause instanceof SunhitError) throw cause;
    if (gunzip) throw new SunhitError('damaged-file', `damaged gzip: ${messageOf(cause)}`, { cause });
    throw new SunhitError('unreadable-file', messageOf(cause), { cause });
  }
}

async function open(input: Input): Promise<ByteSource> {
  if (typeof input === 'string') return openPath(input);
  if (ArrayBuffer.isView(input))
    return bytesSource(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  if (input instanceof ArrayBuffer) return bytesSource(new Uint8Array(input));
  if (input instanceof Blob) return bytesSource(await collect(input, 'file size', false));
  throw new SunhitError(
    'invalid-argument',
    'an input must be a path, a Uint8Array, an ArrayBuffer or a Blob',
  );
}

export function readAll(source: ByteSource): Uint8Array<ArrayBuffer> {
  checkLimit('file size', source.size);
  return readBytes(source, 0, source.size);
}

/** Opens an input, gunzipped if need be, and puts its name before any error. */
export async function withInput<Result>(
  input: Input,
  name: string,
  use: (source: ByteSource) => Result | Promise<Result>,
): Promise<Result> {
  let source: ByteSource | undefined;
  try {
    source = await open(input);
    const head = readBytes(source, 0, TAR_HEADER_BYTES);
    const isGzip = head[0] === 0x1f && head[1] === 0x8b;
    const plain = isGzip
      ? bytesSource(await collect(new Blob([readAll(source)]), 'inflated size', true))
      : source;
    if (hasTarMark(isGzip ? readBytes(plain, 0, TAR_HEADER_BYTES) : head)) {
      throw new SunhitError(
        'not-radar-data',
        'it is a tar archive: unpack it, or give it to sunhit scan or fit',
      );
    }
    return await use(plain);
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) {
      throw new SunhitError('damaged-file', `${name}: it crashed the HDF5 library`, { cause: error });
    }
    throw error instanceof SunhitError
      ? new SunhitError(error.code, `${name}: ${error.message}`, { cause: error.cause })
      : error;
  } finally {
    source?.close?.();
  }
}
