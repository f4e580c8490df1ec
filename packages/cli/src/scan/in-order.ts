/** Work that has started. It is wrapped, because a generator would wait for a bare promise. */
export interface Job<Result> {
  result: Promise<Result>;
}

/** Its fault is thrown when its turn comes, and is no unhandled one if the run ends before. */
export function started<Result>(result: Promise<Result>): Job<Result> {
  result.catch(() => {});
  return { result };
}

/** Keeps up to `window` jobs running, and yields each result as soon as it and all before it are there. */
export async function* inOrder<Result>(
  jobs: AsyncIterable<Job<Result>>,
  window: number,
): AsyncGenerator<Result> {
  const iterator = jobs[Symbol.asyncIterator]();
  const running: Promise<Result>[] = [];
  let asked: Promise<IteratorResult<Job<Result>>> | undefined;
  let isDone = false;
  while (!isDone || running.length > 0) {
    if (!isDone && running.length < window) asked ??= iterator.next();
    const oldest = running.slice(0, 1).map((result) => result.then(() => null));
    const next = await Promise.race(asked ? [asked, ...oldest] : oldest);
    if (next === null) {
      yield await (running.shift() as Promise<Result>);
      continue;
    }
    asked = undefined;
    if (next.done) isDone = true;
    else running.push(next.value.result);
  }
}
