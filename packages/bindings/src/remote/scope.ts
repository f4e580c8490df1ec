import { SunhitError } from '@sunhit/analysis';

/** One listener serves all scopes of a signal, because Node warns of more than ten. */
const scopesOf = new WeakMap<AbortSignal, Set<Scope>>();

function aborted(): SunhitError {
  return new SunhitError('aborted', 'the reading was cancelled');
}

/** Made once, since each file's scope ends with it and a stack trace is costly. */
const CLOSED = aborted();

function scopesUnder(signal: AbortSignal): Set<Scope> {
  const known = scopesOf.get(signal);
  if (known) return known;
  const scopes = new Set<Scope>();
  scopesOf.set(signal, scopes);
  signal.addEventListener('abort', () => {
    for (const scope of scopes) scope.fail(aborted());
  });
  return scopes;
}

/** The requests and waits of one piece of work. They all end with its first failure, or when it is closed. */
export class Scope {
  private failure: unknown;
  private readonly cancels = new Set<() => void>();
  private readonly siblings: Set<Scope> | undefined;

  constructor(signal?: AbortSignal) {
    this.siblings = signal && scopesUnder(signal).add(this);
    if (signal?.aborted) this.fail(aborted());
  }

  /** @throws The first failure, if there was one. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  /** @returns The first failure, to be thrown. */
  fail(error: unknown): unknown {
    this.failure ??= error;
    for (const cancel of this.cancels) cancel();
    this.cancels.clear();
    return this.failure;
  }

  close(): void {
    this.siblings?.delete(this);
    this.fail(CLOSED);
  }

  /** Has `cancel` called when the scope ends, unless the function that it returns is called first. */
  hold(cancel: () => void): () => void {
    this.cancels.add(cancel);
    return () => this.cancels.delete(cancel);
  }

  async sleep(ms: number): Promise<void> {
    this.check();
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        release();
        resolve();
      };
      const timer = setTimeout(wake, ms);
      const release = this.hold(wake);
    });
    this.check();
  }
}
