// A file on a web server.

import { SunhitError } from '@sunhit/analysis';
import { exchange, type Reply, type Resource } from './exchange.js';
import { errorOf, refusalOf } from './refusals.js';
import type { Scope } from './scope.js';
import type { Request } from './transport.js';

export const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Link-local addresses, and the other names under which clouds serve a machine's own keys. */
const METADATA_HOST =
  /^(169\.254\..*|\[(::ffff:a9fe:|fe[89ab].:|fd00:ec2:).*|100\.100\.100\.200|metadata(\.google\.internal|\.goog)?\.?)$/;

export function isSuccess({ status }: Reply): boolean {
  return status === 200 || status === 206;
}

/**
 * Where an answer redirects to, if it does.
 * @throws SunhitError if that is no place to follow it to.
 */
export function redirectOf(
  { status, header }: Pick<Reply, 'status' | 'header'>,
  from: string,
): URL | undefined {
  const location = header('location');
  if (!location || !REDIRECTS.includes(status)) return undefined;
  const url = URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || METADATA_HOST.test(url.hostname))
    throw new SunhitError(
      'unreadable-file',
      'the server redirects to an address that sunhit does not follow',
    );
  return url;
}

/** RFC 7617. A URL holds the two percent-encoded, and `unescape` gives a character for each of their bytes. */
function basicAuthorization({ username, password }: URL): Request['headers'] {
  return username || password ? { authorization: `Basic ${btoa(unescape(`${username}:${password}`))}` } : {};
}

export class WebResource implements Resource {
  readonly server: string;
  private readonly given: URL;
  /** Where the redirects last led, so that the next range need not follow them again. */
  private found: URL | undefined;

  constructor(address: string) {
    const url = URL.canParse(address) ? new URL(address) : undefined;
    if (!url || !/^https?:$/.test(url.protocol))
      throw new SunhitError('invalid-argument', 'not a valid s3://, https:// or http:// address');
    this.given = url;
    this.server = url.origin;
  }

  async get(headers: Request['headers'], scope: Scope): Promise<Reply> {
    let url = this.found ?? this.given;
    let isShortcut = url !== this.given;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      // The password goes only to the server that it was given for.
      const authorization = basicAuthorization(url.origin === this.server ? this.given : url);
      const path = url.pathname + url.search;
      const reply = await exchange(
        { origin: url.origin, path, headers: { ...headers, ...authorization } },
        scope,
      );
      if (isSuccess(reply)) {
        this.found = url;
        return reply;
      }
      const refusal = await refusalOf(reply);
      // A redirect often leads to a signed URL that is good for a short time only.
      const next = redirectOf(reply, url.href) ?? (isShortcut && reply.status < 500 ? this.given : undefined);
      if (!next) throw errorOf(refusal);
      [url, isShortcut] = [next, false];
    }
    throw new SunhitError('unreadable-file', 'the server redirects without end');
  }
}
