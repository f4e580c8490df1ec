import { availableParallelism } from 'node:os';
import { applyOverrides, canonicalName } from '@sunhit/analysis';
import { isIncomplete } from '@sunhit/bindings/internal';
import type { Config } from '../config/config.js';
import type { Found, Stamped } from '../files/found.js';
import { Failure } from '../terminal.js';
import { inOrder, type Job, started } from './in-order.js';
import { OpenArchive } from './open-archive.js';
import { reopen } from './opener.js';
import { type Expandable, faultOutcome, type Outcome, outcomeOf, withMembers } from './outcome.js';
import { SeriesSites } from './series-sites.js';
import type { SiblingFinder } from './siblings.js';
import { Threads } from './threads.js';

const BATCHES_PER_JOB = 4;

/** `outcomes[i]` is that of `batch[i]`. */
export type Consumer = (outcomes: Outcome[], batch: Found[]) => void | Promise<void>;

export interface ScannerOptions {
  jobs?: number;
  siblings: SiblingFinder;
  /** Spares inflating a packed archive of hit lists twice. See `isUnread` in an outcome. */
  endsAtLongText?: boolean;
  /** Hears of an archive whose files will come one by one, and returns what tells those that are yet to do. */
  beginArchive?(archive: Stamped): (members: Found[]) => Found[];
}

type Finder = Pick<SiblingFinder, 'siblingsOf'>;

interface Batch<Result> {
  files: Found[];
  results: Result[];
}

/**
 * Scans batches of files in parallel, and hands their outcomes on in the order of the files.
 * The files of a large tar or zip come in batches of their own, before the archive's outcome.
 */
export class Scanner {
  private readonly config: Config;
  private readonly options: ScannerOptions;
  private readonly threads: Threads;
  private readonly window: number;
  private readonly seriesSites = new SeriesSites();

  constructor(config: Config, options: ScannerOptions) {
    const jobs = options.jobs ?? availableParallelism();
    this.config = config;
    this.options = options;
    this.threads = new Threads(config, jobs, options.endsAtLongText ?? false);
    this.window = BATCHES_PER_JOB * jobs;
  }

  get membersDone(): number {
    return this.threads.membersDone;
  }

  /** Ends early if the signal aborts; what was consumed by then is complete up to some file. */
  async run(batches: AsyncIterable<Found[]>, consume: Consumer, signal?: AbortSignal): Promise<void> {
    const feed = async (): Promise<void> => {
      const onDisk = inOrder(this.jobsOf(batches), this.window);
      for await (const { files, results } of inOrder(this.expanded(onDisk), this.window)) {
        if (signal?.aborted) return;
        this.applyOverrides(results);
        await consume(results, files);
      }
    };
    await new Promise<void>((resolve, reject) => {
      const stop = (): void => resolve();
      if (signal?.aborted) return stop();
      signal?.addEventListener('abort', stop);
      feed()
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', stop));
    });
  }

  close(): Promise<void> {
    return this.threads.close();
  }

  private async *jobsOf(batches: AsyncIterable<Found[]>): AsyncGenerator<Job<Batch<Outcome | Expandable>>> {
    for await (const files of batches) {
      if (files.length > 0) yield started(this.scan(files, this.options.siblings));
    }
  }

  private async *expanded(
    batches: AsyncIterable<Batch<Outcome | Expandable>>,
  ): AsyncGenerator<Job<Batch<Outcome>>> {
    for await (const { files, results } of batches) {
      for (let from = 0, to = 0; to <= files.length; to++) {
        const result = results[to];
        if (result && result.status !== 'expandable') continue;
        const run = { files: files.slice(from, to), results: results.slice(from, to) as Outcome[] };
        if (to > from) yield { result: Promise.resolve(run) };
        if (result) yield* this.members(files[to], result);
        from = to + 1;
      }
    }
  }

  private async *members(found: Found, expandable: Expandable): AsyncGenerator<Job<Batch<Outcome>>> {
    const { path, size, modifiedMs } = expandable;
    const undone = this.options.beginArchive?.({ path, size, modifiedMs });
    // Hit lists are read from the archive as a whole, so they are handed on with it.
    const texts: Outcome[] = [];
    const withoutTexts = ({ files, results }: Batch<Outcome>): Batch<Outcome> => {
      const isText = results.map((outcome) => withMembers(outcome).some(({ content }) => content));
      texts.push(
        ...results
          .filter((_, i) => isText[i])
          .flatMap(withMembers)
          .map((each) => ({ ...each, members: undefined })),
      );
      return { files: files.filter((_, i) => !isText[i]), results: results.filter((_, i) => !isText[i]) };
    };
    let own = outcomeOf(path, 'archive', null);
    let source: ReturnType<typeof reopen> | undefined;
    let previous: Promise<unknown> = Promise.resolve();
    let weight = 1;
    try {
      source = reopen(expandable);
      const archive = new OpenArchive(expandable, source);
      for await (const all of archive.batches()) {
        const files = undone?.(all) ?? all;
        if (files.length === 0) continue;
        for (const file of files) weight -= file.weight ?? 0;
        const scanned = this.scan(files, archive) as Promise<Batch<Outcome>>;
        const result = Promise.all([scanned, previous]).then(([batch]) => withoutTexts(batch));
        previous = Promise.allSettled([result]).then(() => {});
        yield started(result);
      }
    } catch (error) {
      own = faultOutcome(path, error);
    }
    const outcome = { ...own, size, modifiedMs, members: texts, isExpanded: true };
    const result = previous.then(() => {
      source?.close();
      return { files: [{ ...found, weight }], results: [outcome] };
    });
    yield started(result);
  }

  private async scan(files: Found[], finder: Finder): Promise<Batch<Outcome | Expandable>> {
    const scanned = await this.inThreads(files.filter(({ fault }) => !fault));
    let next = 0;
    const results = files.map(({ path, fault }) =>
      fault ? outcomeOf(path, 'error', fault) : scanned[next++],
    );
    await this.joinSiblings(files, results, finder);
    return { files, results };
  }

  /** @throws Failure for a fault that every other file would meet too. */
  private async inThreads(files: Found[]): Promise<(Outcome | Expandable)[]> {
    const results = await this.threads.scan(files);
    const fatal = results.find((result): result is Outcome => 'endsRun' in result);
    if (fatal) throw new Failure(`${fatal.path}: ${fatal.reason}`);
    return results;
  }

  /** Scans the files that have hits and siblings again, together with those. */
  private async joinSiblings(
    files: Found[],
    results: (Outcome | Expandable)[],
    finder: Finder,
  ): Promise<void> {
    let hasLearnt = false;
    const again: { index: number; found: Found; stamps?: string }[] = [];
    for (const [index, result] of results.entries()) {
      if (result.status === 'expandable' || result.hits.length === 0) continue;
      const siblings = await finder.siblingsOf(files[index], result.hits.some(isIncomplete));
      if (!siblings) continue;
      const { stamps, fault } = siblings;
      let { group } = siblings;
      if (group.length > 1 && result.outline) {
        if (!hasLearnt) this.learnSites(results);
        hasLearnt = true;
        group = this.seriesSites.perhapsAt(result.outline.site, files[index], group);
      }
      if (fault) Object.assign(result, { status: 'error', reason: fault });
      result.siblings = stamps;
      if (group.length > 1) again.push({ index, found: { ...files[index], group }, stamps });
    }
    const joined = (await this.inThreads(again.map(({ found }) => found))) as Outcome[];
    for (const [i, { index, stamps }] of again.entries()) results[index] = { ...joined[i], siblings: stamps };
  }

  private learnSites(results: (Outcome | Expandable)[]): void {
    for (const result of results) {
      if (result.status !== 'expandable' && result.outline)
        this.seriesSites.learn(result.path, result.outline.site);
    }
  }

  private applyOverrides(outcomes: Outcome[]): void {
    const { radars } = this.config;
    for (const outcome of radars.length > 0 ? outcomes.flatMap(withMembers) : []) {
      outcome.radar &&= canonicalName(outcome.radar, radars);
      outcome.hits = outcome.hits.map((hit) => applyOverrides(hit, radars));
    }
  }
}
