// Says what an answer other than 200 or 206 means. The server's own text is never shown, because S3's repeats
// the key's id and the session token, and a web server's may repeat the query.

import { RefusalError, TransientError } from './errors.js';
import { type Reply, textOf } from './exchange.js';
import { elementOf } from './xml.js';

export interface Refusal {
  status: number;
  /** S3's name for the error, or empty. */
  code: string;
  body: string;
  header: Reply['header'];
}

const MOST_BODY_BYTES = 64 << 10;
/** Timeout and Too Many Requests, and the server errors but Not Implemented and Version Not Supported. */
const PASSING_STATUS = /^(408|429|5(?!01|05)\d\d)$/;
const PASSING_CODES = ['RequestTimeout', 'SlowDown', 'InternalError'];

const MEANINGS: Record<string, string> = {
  401: 'the server wants a user name and a password',
  403: 'access is denied',
  404: 'no such file',
  407: 'the proxy wants a user name and a password',
  410: 'no such file',
  429: 'the server asks for fewer requests',
  SlowDown: 'the server asks for fewer requests',
  NoSuchKey: 'no such object',
  InvalidObjectState: 'the object is in an archive class such as Glacier, and must be restored first',
};

export async function refusalOf(reply: Reply): Promise<Refusal> {
  const body = await textOf(reply, MOST_BODY_BYTES);
  const code = elementOf(body, 'Code') ?? '';
  return {
    status: reply.status,
    code: /^[A-Z][A-Za-z]{1,50}$/.test(code) ? code : '',
    body,
    header: reply.header,
  };
}

/** As in "403 AccessDenied". */
export function labelOf({ status, code }: Refusal): string {
  return code ? `${status} ${code}` : `HTTP ${status}`;
}

/** RFC 9110, section 10.2.3: seconds, or a date. */
function retryAfterMs(value = ''): number {
  return (/^\d+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - Date.now()) || 0;
}

export function errorOf(refusal: Refusal): Error {
  const { status, code, body, header } = refusal;
  const meaning = body.includes('Request has expired')
    ? 'the signed URL has expired'
    : ([code, status].map((key) => MEANINGS[key]).find(Boolean) ??
      (status >= 500 ? 'the server failed' : 'the server refuses the request'));
  const message = `${meaning} (${labelOf(refusal)})`;
  if (!PASSING_STATUS.test(String(status)) && !PASSING_CODES.includes(code))
    return new RefusalError(status, message);
  return Object.assign(new TransientError(message), { retryAfterMs: retryAfterMs(header('retry-after')) });
}
