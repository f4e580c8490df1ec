import { type Bytes, joined } from '../io/streams.js';
import { RefusalError, ReplacedError, TransientError } from './errors.js';
import type { Reply, Resource } from './exchange.js';
import { Retries } from './retries.js';
import type { Scope } from './scope.js';
import { partOf, type Stamp } from './version.js';

/** Precondition Failed, and Range Not Satisfiable: either says that the file is no longer the same. */
const REPLACED_STATUSES = [412, 416];
/** A transfer that came this far before it broke starts with a new count of attempts. */
const PROGRESS_BYTES = 1 << 20;

/** Reads ranges of one version of a file: the one that the first reply belongs to. */
export class Download {
  readonly stamp: Stamp;
  private readonly resource: Resource;
  private readonly scope: Scope;
  private readonly condition: Record<string, string>;

  constructor(resource: Resource, scope: Scope, first: Reply) {
    const { size, version, modifiedMs } = partOf(first);
    const etag = first.header('etag');
    this.stamp = { size, version, modifiedMs };
    this.resource = resource;
    this.scope = scope;
    // A weak ETag never matches (RFC 9110, section 13.1.1).
    this.condition = etag?.startsWith('"') ? { 'if-match': etag } : {};
  }

  /**
   * The bytes from `start` up to `end`. A transfer that breaks is resumed where it stopped.
   * @param open A reply that holds the start, if there is one.
   */
  async *pieces(start: number, end: number, open?: Reply): Bytes {
    const retries = new Retries(this.resource.server, this.scope);
    let next = start;
    for (let reply = open; next < end; reply = undefined) {
      const from = next;
      try {
        reply ??= await this.request(next, end);
        const part = partOf(reply);
        if (!(part.start <= next && !(part.end <= next)))
          throw new TransientError('the server sends another range than was asked for');
        let at = part.start;
        for await (const piece of reply.body) {
          // A server that ignores the range sends the bytes before it too.
          const wanted = piece.subarray(next - at, end - at);
          at += piece.length;
          next += wanted.length;
          if (wanted.length > 0) yield wanted;
          if (at > end) break;
        }
        if (next < end && at !== part.end) throw new TransientError('the answer ends too early');
        retries.succeeded();
      } catch (error) {
        if (next === end) return;
        if (next - from >= PROGRESS_BYTES) retries.succeeded();
        await retries.after(error).catch((failure) => Promise.reject(this.scope.fail(failure)));
      } finally {
        reply?.close();
      }
    }
  }

  /** `pieces`, in one array. */
  async bytes(start: number, end: number, open?: Reply): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.pieces(start, end, open)) pieces.push(piece);
    return joined(pieces);
  }

  private async request(start: number, end: number): Promise<Reply> {
    if (this.stamp.version === null)
      throw new ReplacedError(
        'it cannot be read in one pass, and the server gives no ETag or date to resume by',
      );
    const reply = await this.resource
      .get({ range: `bytes=${start}-${end - 1}`, ...this.condition }, this.scope)
      .catch((error) => {
        throw error instanceof RefusalError && REPLACED_STATUSES.includes(error.status)
          ? new ReplacedError()
          : error;
      });
    // Many servers ignore If-Match.
    const { size, version } = partOf(reply);
    if (version === this.stamp.version && (size === this.stamp.size || Number.isNaN(size))) return reply;
    reply.close();
    throw new ReplacedError();
  }
}
