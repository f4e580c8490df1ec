// --times-from-names: leaves out the files whose names date them to the night. It trusts a name only as far as the
// opened files bear it out, and goes back for what it skipped as soon as one does not.

import { setImmediate } from 'node:timers/promises';
import type { SweepOutline } from '@sunhit/analysis';
import { BATCH, type Found } from '../files/found.js';
import { type Outcome, withMembers } from '../scan/outcome.js';
import type { Progress } from '../scan/progress.js';
import { note } from '../terminal.js';
import { type Dated, isDark, isSample, isUndecided, opening } from './choice.js';
import { readingsOf } from './readings.js';
import { CONFIRMATIONS, Series } from './series.js';
import { SkippedFiles } from './skipped.js';

const MOST_NOTES = 5;
/** Beyond this many series, those that have led to nothing are forgotten. */
const KEPT_SERIES = 20_000;

const shown = (timeMs: number): string => new Date(timeMs).toISOString().slice(0, 16).replace('T', ' ');

/** A file's own outline comes from nominal values. Its hits show where the rays really were. */
function outlinesOf({ outline, hits }: Outcome): SweepOutline[] {
  if (!outline) return [];
  const rays = hits.map(({ time, elevation }) => {
    const timeMs = Date.parse(time);
    return { ...outline, lowestElevation: elevation, earliestMs: timeMs, latestMs: timeMs };
  });
  return [outline, ...rays];
}

export class NightFilter {
  private readonly searchWindow: number;
  private readonly series = new Map<string, Series>();
  private readonly skippedFiles = new SkippedFiles();
  private keptSeries = KEPT_SERIES;
  private notes = 0;
  private hasOpened = false;
  private wake: (() => void) | undefined;
  /** Something was learned that may make it wrong to have skipped a file. */
  isRevised = false;

  constructor(searchWindow: number) {
    this.searchWindow = searchWindow;
  }

  get skipped(): number {
    return this.skippedFiles.count;
  }

  /** The files to open, in their order. Each one's outcome must be given to `learn`, which this may wait for. */
  async *filter(batches: AsyncIterable<Found[]>, progress: Progress): AsyncGenerator<Found[]> {
    for await (const batch of batches) {
      const kept: Found[] = [];
      const { skipped } = this;
      this.forgetIdleSeries();
      for (const found of batch) {
        const dated = this.datesOf(found);
        if (isUndecided(dated)) yield kept.splice(0);
        while (isUndecided(dated))
          await new Promise<void>((resolve) => {
            this.wake = resolve;
          });
        if (isDark(dated, this.searchWindow) && !isSample(dated)) this.skip(found, dated);
        else kept.push(opening(found, dated));
      }
      progress.advance(this.skipped - skipped);
      // Skipping never waits for a worker, so it has to let signals through.
      if (kept.length === 0) await setImmediate();
      yield kept;
    }
  }

  /** The skipped files that are not surely of the night by what is known now. */
  async *takeBack(progress: Progress): AsyncGenerator<Found[]> {
    this.isRevised = false;
    for (const block of this.skippedFiles.drain()) {
      const doubtful: Found[] = [];
      for (const found of block) {
        const dated = this.datesOf(found);
        if (isDark(dated, this.searchWindow)) this.skip(found, dated);
        else doubtful.push(opening(found, dated));
      }
      progress.advance(-doubtful.length);
      while (doubtful.length > 0) yield doubtful.splice(0, BATCH);
      await setImmediate();
    }
  }

  learn(found: Found, outcome: Outcome): void {
    const dated = this.datesOf(found);
    this.hasOpened = true;
    const open = dated.filter(({ series }) => !series.disagreement);
    for (const { series } of dated) series.answered++;
    for (const outline of withMembers(outcome).flatMap(outlinesOf)) {
      for (const { series, timeMs } of open) {
        if (series.learn(timeMs, outline) && series.hasSkipped) this.isRevised = true;
      }
      if (open.length === 0 || open.some(({ series }) => !series.disagreement)) continue;
      this.tell(found.path, dated, open, outline);
      break;
    }
    this.wake?.();
  }

  /** For the end of a scan in which no name was of use. */
  explanation(): string[] {
    if (this.notes > 0 || !this.hasOpened || [...this.series.values()].some(({ isTrusted }) => isTrusted))
      return [];
    return [
      `--times-from-names found no ${CONFIRMATIONS} radar files whose paths differ only in a date and a time, so it opened all files.`,
    ];
  }

  /** Speaks of the likeliest reading of the name, once for its series. */
  private tell(path: string, dated: Dated[], refuted: Dated[], { earliestMs, latestMs }: SweepOutline): void {
    const offsetOf = ({ timeMs }: Dated): number => Math.abs(timeMs - earliestMs);
    const nearest = dated.reduce((a, b) => (offsetOf(b) < offsetOf(a) ? b : a));
    if (!refuted.includes(nearest) || ++this.notes > MOST_NOTES + 1) return;
    const fault =
      nearest.series.disagreement === 'site'
        ? 'it is from another site than other files with such names'
        : `its name says ${shown(nearest.timeMs)}, but its sweeps run from ${shown(earliestMs)} to ${shown(latestMs)} UTC`;
    note(
      this.notes > MOST_NOTES
        ? 'The names of more series disagree with their contents. Their files are all opened too.'
        : `${path}: ${fault}. Names and contents disagree, so all files of this series are opened.`,
    );
  }

  /** An archive's members are judged with the archive. */
  private datesOf({ path, member, fault }: Found): Dated[] {
    return (member || fault ? [] : readingsOf(path)).map(({ series: key, timeMs }) => {
      const series = this.series.get(key) ?? new Series();
      this.series.set(key, series);
      return { series, timeMs };
    });
  }

  private skip(found: Found, dated: Dated[]): void {
    for (const { series } of dated.filter(({ series }) => series.isTrusted)) {
      series.skippedInARow++;
      series.hasSkipped = true;
    }
    this.skippedFiles.add(found);
  }

  private forgetIdleSeries(): void {
    if (this.series.size < this.keptSeries) return;
    for (const [key, { opened, answered }] of this.series) {
      if (opened < CONFIRMATIONS && answered >= opened) this.series.delete(key);
    }
    this.keptSeries = Math.max(KEPT_SERIES, 2 * this.series.size);
  }
}
