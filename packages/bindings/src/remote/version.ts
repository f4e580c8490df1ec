import type { Reply } from './exchange.js';

/** What tells one version of a remote file from another. */
export interface Stamp {
  size: number;
  /** The ETag without its quotes, else the time of the last change. Null if the server gives neither. */
  version: string | null;
  modifiedMs: number | null;
}

export function stampOf(size: number, etag: string | undefined, modified: string | undefined): Stamp {
  // A listing gives milliseconds, and a header only seconds.
  const modifiedMs = 1000 * Math.floor(Date.parse(modified ?? '') / 1000) || null;
  const version =
    etag?.replace(/^(W\/)?"|"$/g, '') || (modifiedMs ? new Date(modifiedMs).toISOString() : null);
  return { size, version, modifiedMs };
}

/** The part of a file that a reply holds. A number that the server does not state is NaN. */
export function partOf({ status, header }: Reply): Stamp & { start: number; end: number } {
  const length = Number(header('content-length'));
  const [, first, last, size] =
    status === 206
      ? (/^bytes[ =](\d+)-(\d+)\/(\d+)?/i.exec(header('content-range') ?? '') ?? []).map(Number)
      : [0, 0, length - 1, length];
  return {
    start: first ?? Number.NaN,
    end: last + 1,
    ...stampOf(size ?? Number.NaN, header('etag'), header('last-modified')),
  };
}
