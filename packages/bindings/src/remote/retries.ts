// Exponential backoff with jitter, as AWS recommends it for S3.

import { SunhitError } from '@sunhit/analysis';
import { environment } from '#remote';
import { AccessError, TransientError } from './errors.js';
import type { Scope } from './scope.js';

/** With these three, a request that keeps failing is given up after 6 to 11 s of waiting. */
const ATTEMPTS = 8;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 5000;
const LONGEST_RETRY_AFTER_MS = 30_000;
const MOST_STALLS = 3;
/** After this many requests in a row were given up, a server is taken to be down: each then gets one attempt. */
const FAILURES_OF_A_DEAD_SERVER = 16;

const failuresInARow = new Map<string, number>();

/** @throws AccessError if the variable is set to anything but a positive number. */
export function positiveSetting(name: string, fallback: number): number {
  const value = Number(environment[name] || fallback);
  if (value > 0) return value;
  throw new AccessError(`${name} must be a positive number`);
}

/** The attempts at one request. */
export class Retries {
  private readonly server: string;
  private readonly scope: Scope;
  private attempts = 0;
  private stalls = 0;

  constructor(server: string, scope: Scope) {
    this.server = server;
    this.scope = scope;
  }

  /** Call it when the server has delivered. The count of attempts starts anew. */
  succeeded(): void {
    failuresInARow.delete(this.server);
    [this.attempts, this.stalls] = [0, 0];
  }

  /**
   * Waits until the next attempt is due.
   * @throws The error itself if it will not pass, and a SunhitError if the attempts are used up.
   */
  async after(error: unknown): Promise<void> {
    this.scope.check();
    if (!(error instanceof TransientError)) throw error;
    if (error.isStall) this.stalls++;
    const failures = failuresInARow.get(this.server) ?? 0;
    const allowed = failures < FAILURES_OF_A_DEAD_SERVER ? positiveSetting('AWS_MAX_ATTEMPTS', ATTEMPTS) : 1;
    if (++this.attempts >= allowed || this.stalls >= MOST_STALLS) {
      failuresInARow.set(this.server, failures + 1);
      const count = this.attempts > 1 ? ` (tried ${this.attempts} times)` : '';
      throw new SunhitError('unreadable-file', error.message + count);
    }
    const backoffMs = Math.min(FIRST_WAIT_MS * 2 ** (this.attempts - 1), LONGEST_WAIT_MS);
    const askedMs = Math.min(error.retryAfterMs, LONGEST_RETRY_AFTER_MS);
    await this.scope.sleep(Math.max(askedMs, (backoffMs * (1 + Math.random())) / 2));
  }
}

/** Repeats `attempt` while it fails in a way that may pass. */
export async function withRetries<Result>(
  server: string,
  scope: Scope,
  attempt: () => Promise<Result>,
): Promise<Result> {
  const retries = new Retries(server, scope);
  for (;;) {
    try {
      const result = await attempt();
      retries.succeeded();
      return result;
    } catch (error) {
      await retries.after(error);
    }
  }
}
