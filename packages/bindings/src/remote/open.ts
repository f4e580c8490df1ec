// Opens a remote file as a source for the parsers.

import { SunhitError } from '@sunhit/analysis';
import { cachedSource } from '../io/ranges.js';
import { likelyHeadBytes, withLearnedHead } from '../io/ranges-heads.js';
import { type ByteSource, bytesSource } from '../io/source.js';
import { type Bytes, collect } from '../io/streams.js';
import { Download } from './download.js';
import { RefusalError, ReplacedError, TransientError } from './errors.js';
import type { Reply, Resource } from './exchange.js';
import { addressOf, nameOfUrl } from './names.js';
import { withRetries } from './retries.js';
import { s3Object } from './s3/bucket.js';
import { Scope } from './scope.js';
import { SequentialFile } from './sequential.js';
import { partOf, type Stamp } from './version.js';
import { WebResource } from './web.js';

export type RemoteSource = ByteSource & Stamp;

export interface UrlOptions {
  signal?: AbortSignal;
  /** How often the work may start if the file is replaced meanwhile. Give 1 for work that cannot be repeated. */
  starts?: number;
}

const STARTS = 3;
/** A transfer without a version cannot be resumed. Up to this size it is read at once, so that it can be repeated. */
const MOST_UNVERSIONED_BYTES = 32 << 20;
const RANGE_NOT_SATISFIABLE = 416;

function resourceOf(url: string | URL): Resource {
  const address = addressOf(url);
  return /^s3:/i.test(address) ? s3Object(address) : new WebResource(address);
}

/** The first bytes; or the whole file, if its server gives no ranges that are sure to be of one version. */
async function firstReply(resource: Resource, headBytes: number, scope: Scope): Promise<Reply> {
  try {
    const reply = await resource.get({ range: `bytes=0-${headBytes - 1}` }, scope);
    const { start, end, size, version } = partOf(reply);
    if (reply.status === 200 || (start === 0 && (end === size || (size > end && version !== null))))
      return reply;
    reply.close();
  } catch (error) {
    // An empty file has no first byte.
    if (!(error instanceof RefusalError && error.status === RANGE_NOT_SATISFIABLE)) throw error;
  }
  return resource.get({}, scope);
}

async function wholeBody(reply: Reply): Promise<Uint8Array> {
  const bytes = await collect(reply.body).catch((error) => {
    if (error.code !== 'limit-exceeded') throw error;
    throw new SunhitError(error.code, `the server does not say how large it is, and it is ${error.message}`);
  });
  if (bytes.length < partOf(reply).size) throw new TransientError('the answer ends too early');
  return bytes;
}

async function open(resource: Resource, name: string, scope: Scope): Promise<RemoteSource> {
  const headBytes = likelyHeadBytes(name);
  const { reply, whole } = await withRetries(resource.server, scope, async () => {
    const reply = await firstReply(resource, headBytes, scope);
    const { size, version } = partOf(reply);
    const isWholeOnly = !(size > 0) || (version === null && size <= MOST_UNVERSIONED_BYTES);
    return { reply, whole: isWholeOnly ? await wholeBody(reply) : undefined };
  });
  const download = new Download(resource, scope, reply);
  const { stamp } = download;
  if (whole) return { ...stamp, ...bytesSource(whole) };
  if (reply.status === 200) {
    const file = new SequentialFile(download, reply);
    return {
      ...stamp,
      ...withLearnedHead(Object.assign(cachedSource(file), { stream: () => file.stream() }), name),
    };
  }
  const head = await download.bytes(0, Math.min(headBytes, stamp.size), reply);
  async function* stream(): Bytes {
    yield head.slice();
    yield* download.pieces(head.length, stamp.size);
  }
  const source = cachedSource({ size: stamp.size, fetch: (start, end) => download.bytes(start, end) }, head);
  return { ...stamp, ...withLearnedHead(Object.assign(source, { stream }), name) };
}

/**
 * Opens an `s3://`, `https://` or `http://` file for the time of `use`, which sees one version of it only.
 * If the file is replaced meanwhile, `use` starts over on the new version.
 * @throws SunhitError, without the file's name. A fault of the network is thrown even if `use` caught it.
 * With `endsRun`, every other file would fail in the same way.
 */
export async function withUrl<Result>(
  url: string | URL,
  use: (source: RemoteSource) => Result | Promise<Result>,
  { signal, starts = STARTS }: UrlOptions = {},
): Promise<Result> {
  const resource = resourceOf(url);
  for (let start = 1; ; start++) {
    const scope = new Scope(signal);
    try {
      const source = await open(resource, nameOfUrl(url), scope);
      const result = await use(source);
      scope.check();
      source.close?.();
      return result;
    } catch (error) {
      const failure = scope.fail(error);
      if (!(failure instanceof ReplacedError) || start >= starts) throw failure;
    } finally {
      scope.close();
    }
  }
}

/** A remote file's size and version, for one request. It asks for a byte, since a signed URL allows no HEAD. */
export async function stampOfUrl(url: string | URL, signal?: AbortSignal): Promise<Stamp> {
  const resource = resourceOf(url);
  const scope = new Scope(signal);
  try {
    return await withRetries(resource.server, scope, async () => {
      const reply = await firstReply(resource, 1, scope);
      const { size, version, modifiedMs } = partOf(reply);
      // Reading the byte keeps the connection for the next request.
      if (reply.status === 206) await collect(reply.body);
      return { size, version, modifiedMs };
    });
  } finally {
    scope.close();
  }
}
