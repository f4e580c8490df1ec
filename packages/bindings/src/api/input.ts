import { messageOf, SunhitError } from '@sunhit/analysis';
import { openPath } from '#platform';
import { identify } from '../io/identify.js';
import { type ByteSource, bytesSource, readBytes } from '../io/source.js';
import { collect, streamOf } from '../io/streams.js';
import { checkLimit } from '../limits.js';

/** A file: its path (in Node), its bytes, or a Blob or File. */
export type Input = string | Uint8Array | ArrayBuffer | Blob;

export function nameOf(input: Input): string {
  return typeof input === 'string' ? input : ((input as File | undefined)?.name ?? '(bytes)');
}

async function bytesOf(blob: Blob): Promise<Uint8Array> {
  checkLimit('file size', blob.size);
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new SunhitError('unreadable-file', messageOf(cause), { cause });
  }
}

async function open(input: Input): Promise<ByteSource> {
  if (typeof input === 'string') return openPath(input);
  if (ArrayBuffer.isView(input))
    return bytesSource(new Uint8Array(input.buffer, input.byteOffset, input.byteLength));
  if (input instanceof ArrayBuffer) return bytesSource(new Uint8Array(input));
  if (input instanceof Blob) return bytesSource(await bytesOf(input));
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
    const kind = identify(source);
    const plain =
      kind.type === 'codec'
        ? bytesSource(await collect((await kind.codec.load())(streamOf(source))))
        : source;
    if (identify(plain).type === 'tar') {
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
