import { SunhitError } from '@sunhit/analysis';

export interface Progress {
  done: number;
  total: number;
}

/** What every long call takes. */
export interface TaskOptions {
  /** Ends the call with the error code `aborted`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** How long a call keeps the thread before it lets timers, input and an abort through. */
const TURN_MS = 30;

/** A message is the quickest way round the event loop: browsers slow timers down. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Starts a task; the function returned is to be awaited after each of its steps. */
export function startTask(
  { signal, onProgress }: TaskOptions,
  total: number,
): (done: number) => Promise<void> {
  const checkSignal = (): void => {
    if (signal?.aborted) throw new SunhitError('aborted', 'The call was aborted.', { cause: signal.reason });
  };
  let turnStart = Date.now();
  checkSignal();
  return async (done) => {
    onProgress?.({ done, total });
    if (Date.now() - turnStart > TURN_MS) {
      await nextTurn();
      turnStart = Date.now();
    }
    checkSignal();
  };
}
