import { setImmediate } from 'node:timers/promises';
import { isUrl } from '@sunhit/bindings/internal';
import { barOptions } from '../bar.js';
import { type WalkOptions, walk } from '../files/walk.js';
import { counted } from '../terminal.js';

export interface Progress {
  advance(files: number): void;
  stop(): void;
}

/** What the bar says of the work besides its count of files. */
export interface Status {
  hits(): number;
  /** Those in archives too. */
  scanned(): number;
}

const REFRESH_MS = 200;
/** The time left is taken from the pace of so many refreshes, so that files skipped earlier do not flatter it. */
const PACE_REFRESHES = 100;
const COUNTING_TURN_MS = 50;

/** On a terminal only. A second walk counts the files meanwhile, so the scan need not wait for the total. */
export async function showProgress(
  paths: readonly string[],
  options: WalkOptions,
  status: Status,
): Promise<Progress> {
  if (!process.stderr.isTTY) return { advance() {}, stop() {} };
  const { default: library } = await import('cli-progress');
  const startMs = Date.now();
  let [done, total, isCounted, isStopped] = [0, 0, false, false];

  function words(): string {
    const rate = Math.round((1000 * status.scanned()) / Math.max(Date.now() - startMs, 1));
    return `${counted(status.scanned(), 'file')} | ${rate}/s | ${counted(status.hits(), 'hit')}`;
  }

  async function count(): Promise<void> {
    let turnMs = Date.now();
    for await (const batch of walk(paths, options)) {
      if (isStopped) return;
      total += batch.length;
      if (Date.now() - turnMs < COUNTING_TURN_MS) continue;
      await setImmediate();
      turnMs = Date.now();
    }
    isCounted = true;
  }

  const whole = '{bar} {percentage} % | {words} | {eta_formatted} left';
  const bar = new library.SingleBar(
    {
      ...barOptions(library),
      format: (options, values) =>
        library.Format.Formatter({ ...options, format: isCounted ? whole : '{words}' }, values, {
          words: words(),
        }),
      fps: 1000 / REFRESH_MS,
      etaBuffer: PACE_REFRESHES,
    },
    library.Presets.shades_classic,
  );
  bar.start(1, 0);
  const refresh = setInterval(() => {
    bar.setTotal(Math.max(total, 1));
    bar.update(done);
  }, REFRESH_MS);
  // A second listing of a bucket would cost money.
  if (!paths.some((path) => path === '-' || isUrl(path))) count().catch(() => {});
  return {
    advance(files) {
      done += files;
    },
    stop() {
      isStopped = true;
      clearInterval(refresh);
      bar.stop();
    },
  };
}
