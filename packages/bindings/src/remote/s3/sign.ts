// AWS Signature Version 4, for GET requests to S3. aws4fetch takes over ten times the CPU, because WebCrypto is
// asynchronous, and it tidies the path, which changes a key that holds `..`.

import type { Machine, Request } from '../transport.js';
import type { Keys } from './keys.js';

/** The SHA-256 of no bytes. */
const EMPTY_PAYLOAD = 'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855';
const ALGORITHM = 'AWS4-HMAC-SHA256';

/** The signing key changes only with the day and the region. */
let derived: { secret: string; scope: string; key: string | Uint8Array } | undefined;

/** Percent-encodes all but letters, digits and `-._~`. */
export function uriEncode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** Sorted and encoded as the signature needs it. */
export function canonicalQuery(parameters: Record<string, string>): string {
  return Object.keys(parameters)
    .sort()
    .map((name) => `${name}=${uriEncode(parameters[name])}`)
    .join('&');
}

/** @param request Its path and query must be in canonical form. */
export function sign(
  request: Request,
  keys: Keys,
  region: string,
  timeMs: number,
  machine: Machine,
): Request {
  const time = new Date(timeMs).toISOString().replace(/[-:]|\.\d+/g, '');
  const scope = `${time.slice(0, 8)}/${region}/s3/aws4_request`;
  const headers: Request['headers'] = {
    ...request.headers,
    host: request.origin.slice(request.origin.indexOf('//') + 2),
    'x-amz-content-sha256': EMPTY_PAYLOAD,
    'x-amz-date': time,
  };
  if (keys.token) headers['x-amz-security-token'] = keys.token;
  // A cache on the way may change the range, so only what must be signed is.
  const names = Object.keys(headers)
    .filter((name) => name === 'host' || name.startsWith('x-amz-'))
    .sort();
  const [path, query = ''] = request.path.split('?');
  const lines = names.map((name) => `${name}:${headers[name]}\n`).join('');
  const canonical = ['GET', path, query, lines, names.join(';'), EMPTY_PAYLOAD].join('\n');
  if (derived?.secret !== keys.secret || derived.scope !== scope) {
    const key = scope.split('/').reduce<string | Uint8Array>(machine.hmacSha256, `AWS4${keys.secret}`);
    derived = { secret: keys.secret, scope, key };
  }
  const signature = machine.hmacSha256(
    derived.key,
    [ALGORITHM, time, scope, machine.sha256Hex(canonical)].join('\n'),
  );
  headers.authorization = `${ALGORITHM} Credential=${keys.id}/${scope}, SignedHeaders=${names.join(';')}, Signature=${machine.hex(signature)}`;
  return { ...request, headers };
}
