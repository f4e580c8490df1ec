import { barOptions } from '../bar.js';

/** A bar on standard error, if that is a terminal. */
export interface Bar {
  show(done: number): void;
  /** Clears the bar's line for other output. The bar comes back with its next drawing. */
  makeRoom(): void;
  stop(): void;
}

const NO_BAR: Bar = { show() {}, makeRoom() {}, stop() {} };

/** `what` completes "3 of 27 …". One step needs no bar. */
export async function showBar(total: number, what: string): Promise<Bar> {
  if (!process.stderr.isTTY || total < 2) return NO_BAR;
  const { default: library } = await import('cli-progress');
  // A SingleBar would, at its end, move the cursor back over all that was printed meanwhile.
  const bars = new library.MultiBar(
    {
      format: `{bar} {percentage} % | {value} of {total} ${what} | {eta_formatted} left`,
      ...barOptions(library),
    },
    library.Presets.shades_classic,
  );
  const bar = bars.create(total, 0);
  return {
    show(done) {
      bar.update(done);
      // The bar's own timer does not run while this thread works.
      bars.update();
    },
    makeRoom: () => void process.stderr.write('\r\x1b[K'),
    stop: () => bars.stop(),
  };
}
