import { messageOf, SunhitError } from '@sunhit/analysis';
import { openPath } from '#platform';
import { unpack } from '../containers/unpack.js';
import { type ByteSource, bytesSource, readBytes } from '../io/source.js';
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

/** The same error with a file's name before it. */
export function naming(name: string, error: SunhitError): SunhitError {
  return new SunhitError(error.code, `${name}: ${error.message}`, { cause: error.cause });
}

/** Opens an input, as it is, for the time of `use`. */
export async function withSource<Result>(
  input: Input,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const source = await open(input);
  try {
    return await use(source);
  } finally {
    source.close?.();
  }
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
    await withSource(input, (content) =>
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
