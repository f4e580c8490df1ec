import { setImmediate } from 'node:timers/promises';
import { isUrl } from '@sunhit/bindings/internal';
import { type WalkOptions, walk } from '../files/walk.js';
import { counted } from '../terminal.js';

export interface Progress {
  /** `skipped` files count as done, but not towards the rate. */
  advance(files: number, skipped?: boolean): void;
  stop(): void;
}

/** What the bar says of the work besides its count of files. */
export interface Status {
  hits(): number;
  /** Those in archives too. */
  scanned(): number;
}

const REFRESH_MS = 200;
const COUNTING_TURN_MS = 50;

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** On a terminal only. A second walk counts the files meanwhile, so the scan need not wait for the total. */
export async function showProgress(
  paths: readonly string[],
  options: WalkOptions,
  status: Status,
): Promise<Progress> {
  if (!process.stderr.isTTY) return { advance() {}, stop() {} };
  const { default: library } = await import('cli-progress');
  const startMs = Date.now();
  let [done, worked, total, isCounted, isStopped] = [0, 0, 0, false, false];

  function line(): string {
    const seconds = Math.max(Date.now() - startMs, 1) / 1000;
    const parts = [
      counted(status.scanned(), 'file'),
      `${Math.round(status.scanned() / seconds)}/s`,
      counted(status.hits(), 'hit'),
    ];
    if (!isCounted) return parts.join(' | ');
    const share = Math.min(1, done / Math.max(total, 1));
    const bar = library.Format.BarFormat(share, {
      barsize: 20,
      barCompleteString: '█'.repeat(20),
      barIncompleteString: '░'.repeat(20),
      barGlue: '',
    });
    if (worked > 0) parts.push(`${duration((Math.max(0, total - done) * seconds) / worked)} left`);
    return `${bar} ${Math.floor(100 * share)} % | ${parts.join(' | ')}`;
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

  const bar = new library.SingleBar({
    format: line,
    clearOnComplete: true,
    linewrap: true,
    forceRedraw: true,
    fps: 1000 / REFRESH_MS,
  });
  bar.start(1, 0);
  // A second listing of a bucket would cost money.
  if (!paths.some((path) => path === '-' || isUrl(path))) count().catch(() => {});
  return {
    advance(files, skipped) {
      done += files;
      if (!skipped) worked += files;
    },
    stop() {
      isStopped = true;
      bar.stop();
    },
  };
}
