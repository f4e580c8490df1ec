import type { Hit } from '@sunhit/analysis';
import { hashOf, isIncomplete, siblingKey } from '@sunhit/bindings/internal';
import { type Outcome, withMembers } from './outcome.js';

/** The files of one scan arrive within this time of each other. */
const WAIT_MS = 15_000;
/** A sibling that comes later than this many files with hits is too late to matter. */
const REMEMBERED_FILES = 10_000;

export function hitsOf(outcome: Outcome): Hit[] {
  return outcome.members ? withMembers(outcome).flatMap(({ hits }) => hits) : outcome.hits;
}

/** A printed hit cannot be taken back. So under --watch, one that a sibling may still improve waits a little. */
export class Holdback {
  private readonly waiting = new Map<string, { hits: Hit[]; sinceMs: number }>();
  /** By path, a hash of what was printed, so that a sibling that adds nothing repeats nothing. */
  private readonly printed = new Map<string, number>();

  /** The hits of an outcome that are to be printed now. */
  take(outcome: Outcome): Hit[] {
    const { path, hits, siblings } = outcome;
    const sinceMs = this.waiting.get(path)?.sinceMs ?? Date.now();
    this.waiting.delete(path);
    if (siblings === undefined) return hitsOf(outcome);
    // A file whose name holds no moment, and that has no siblings so far, most likely holds all there is.
    const expectsMore = hits.some(isIncomplete) && (siblings !== '' || siblingKey(path) !== null);
    if (!expectsMore) return this.fresh(path, hits);
    this.waiting.set(path, { hits, sinceMs });
    return [];
  }

  /** The hits that have waited long enough, or at the end all. */
  release(isEnd: boolean): Hit[] {
    return [...this.waiting].flatMap(([path, { hits, sinceMs }]) => {
      if (!isEnd && Date.now() - sinceMs < WAIT_MS) return [];
      this.waiting.delete(path);
      return this.fresh(path, hits);
    });
  }

  private fresh(path: string, hits: Hit[]): Hit[] {
    const hash = hashOf(JSON.stringify(hits));
    if (this.printed.get(path) === hash) return [];
    this.printed.set(path, hash);
    if (this.printed.size > REMEMBERED_FILES) this.printed.delete(this.printed.keys().next().value as string);
    return hits;
  }
}
