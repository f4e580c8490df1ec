// One request and its answer: counted, timed, and with the network's faults put into words.

import { messageOf, SunhitError } from '@sunhit/analysis';
import { send } from '#remote';
import { TransientError } from './errors.js';
import { positiveSetting } from './retries.js';
import type { Scope } from './scope.js';
import { countBytes, countRequest } from './traffic.js';
import type { Request, Response } from './transport.js';

export interface Reply extends Response {
  /** Frees the connection of a body that is not read to its end. */
  close(): void;
}

/** Something that can be asked for. */
export interface Resource {
  /** Tells servers apart, to know which one is down. */
  server: string;
  /**
   * One attempt, redirects included.
   * @returns A reply with status 200 or 206.
   * @throws TransientError, RefusalError or AccessError.
   */
  get(headers: Request['headers'], scope: Scope): Promise<Reply>;
}

const TIMEOUT_S = 15;
/** Less than this within the timeout is a stall too, so that no trickle holds a scan for ever. */
const LEAST_PROGRESS_BYTES = 4096;

const PASSING_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'refuses the connection',
  ECONNRESET: 'broke the connection',
  EPIPE: 'broke the connection',
  ETIMEDOUT: 'does not answer',
  EHOSTUNREACH: 'cannot be reached',
  ENETUNREACH: 'cannot be reached',
  EAI_AGAIN: 'cannot be looked up',
};
const TLS_FAULT = /CERT|TLS|SIGNATURE|EPROTO/;

function networkError(error: unknown, origin: string): Error {
  if (error instanceof SunhitError) return error;
  const { code = '' } = error as { code?: string };
  if (code === 'ENOTFOUND') return new SunhitError('unreadable-file', `there is no server ${origin}`);
  if (TLS_FAULT.test(code)) {
    const cure =
      code === 'EPROTO' ? 'it may speak only http://' : 'AWS_CA_BUNDLE can name a certificate to trust';
    return new SunhitError('unreadable-file', `no secure connection to ${origin} (${code}); ${cure}`);
  }
  return new TransientError(
    code in PASSING_FAULTS ? `${origin} ${PASSING_FAULTS[code]}` : `${origin}: ${messageOf(error)}`,
  );
}

/** @throws TransientError or SunhitError, as the reply's body may too. */
export async function exchange(request: Request, scope: Scope): Promise<Reply> {
  scope.check();
  const timeoutS = positiveSetting('SUNHIT_TIMEOUT_S', TIMEOUT_S);
  const transfer = send(request);
  const release = scope.hold(transfer.cancel);
  let isStalled = false;
  /** Only the time spent waiting for the server counts, not that which the reader takes. */
  let waitedMs = 0;
  countRequest();

  function close(): void {
    release();
    transfer.cancel();
  }

  async function timed<Result>(step: Promise<Result>): Promise<Result> {
    const startMs = performance.now();
    const timer = setTimeout(
      () => {
        isStalled = true;
        close();
      },
      1000 * timeoutS - waitedMs,
    );
    try {
      return await step;
    } catch (error) {
      close();
      scope.check();
      if (!isStalled) throw networkError(error, request.origin);
      throw Object.assign(new TransientError(`${request.origin} stalled for ${timeoutS} s`), {
        isStall: true,
      });
    } finally {
      clearTimeout(timer);
      waitedMs += performance.now() - startMs;
    }
  }

  async function* piecesOf(body: Response['body']): AsyncGenerator<Uint8Array> {
    const pieces = body[Symbol.asyncIterator]();
    try {
      for (let progress = LEAST_PROGRESS_BYTES; ; ) {
        if (progress >= LEAST_PROGRESS_BYTES) [progress, waitedMs] = [0, 0];
        const { done, value } = await timed(pieces.next());
        if (done) return;
        countBytes(value.length);
        progress += value.length;
        yield value;
      }
    } finally {
      close();
    }
  }

  const { status, header, body } = await timed(transfer.response);
  return { status, header, body: piecesOf(body), close };
}

/** The body as text, cut off after about `mostBytes`. */
export async function textOf({ body }: Reply, mostBytes: number): Promise<string> {
  const decoder = new TextDecoder();
  let text = '';
  for await (const piece of body) {
    text += decoder.decode(piece, { stream: true });
    if (text.length > mostBytes) break;
  }
  return text;
}
