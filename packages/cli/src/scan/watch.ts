// Follows folders by looking at them again and again: unlike change notices, that works on network file systems.

import { setTimeout } from 'node:timers/promises';
import { isUrl } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import { statOrNull } from '../files/stat.js';
import { type WalkOptions, walk } from '../files/walk.js';
import { type Outcome, withMembers } from './outcome.js';
import type { SiblingFinder } from './siblings.js';

const POLL_MS = 1000;
/** Between passes, the watcher rests this many times as long as looking took. */
const REST_PER_LOOK = 10;
/** A listing costs money: a bucket is looked at no oftener than this, and a page of 1,000 keys every 3 s at most. */
const REMOTE_POLL_MS = 5000;
const REST_PER_REMOTE_FILE_MS = 3;
/** A file that fails is taken for half-written until it has not changed for this long. */
const PATIENCE_MS = 60_000;

interface Seen {
  /** Size and time of modification. */
  stamp: string;
  /** The first moment at which it is known to have had that stamp. */
  sinceMs: number;
  state: 'new' | 'failing' | 'done';
  pass: number;
  /** As in its outcome. */
  siblings?: string;
}

function lookAt({ path, url, stamp }: Found): { stamp?: string; modifiedMs?: number } {
  if (url)
    return stamp
      ? { stamp: `${stamp.size} ${stamp.version}`, modifiedMs: stamp.modifiedMs ?? undefined }
      : {};
  const stats = statOrNull(path);
  return stats ? { stamp: `${stats.size} ${stats.mtimeMs}`, modifiedMs: stats.mtimeMs } : {};
}

export class Watcher {
  private readonly seen = new Map<string, Seen>();
  private readonly finder: SiblingFinder;
  private pass = 0;
  private lookingMs = 0;
  private remoteFiles = 0;
  private isRemote = false;

  constructor(finder: SiblingFinder) {
    this.finder = finder;
  }

  /** The files that have not changed since the last pass, and have not been done as they and their siblings are. */
  async *settled(paths: readonly string[], options: WalkOptions): AsyncGenerator<Found[]> {
    this.pass++;
    this.finder.refresh();
    this.isRemote = paths.some(isUrl);
    let isComplete = true;
    for await (const batch of walk(paths, options)) {
      const remote = batch.filter(({ url }) => url);
      const unlisted = remote.filter(({ stamp, fault }) => !stamp && !fault);
      if (unlisted.length > 0)
        await (await import('../remote/stamps.js')).addStamps(unlisted, options.signal);
      this.remoteFiles += remote.length;
      isComplete &&= !remote.some(({ fault }) => fault);
      const startMs = Date.now();
      const ready: Found[] = [];
      for (const found of batch) {
        const isReady = this.isReady(found, startMs);
        const siblings = this.seen.get(found.path)?.siblings;
        if (isReady || (siblings !== undefined && (await this.finder.hasNew(found, siblings))))
          ready.push(found);
      }
      this.lookingMs += Date.now() - startMs;
      yield ready;
    }
    // What a failed listing has left out is still there, and is not new when it shows again.
    if (!isComplete) return;
    for (const [path, { pass }] of this.seen) if (pass < this.pass) this.seen.delete(path);
  }

  /** A file with these stamps is scanned again when a sibling comes or changes. */
  noteSiblings(path: string, stamps: string | undefined): void {
    const seen = this.seen.get(path);
    if (seen) seen.siblings = stamps;
  }

  /** Whether an outcome stands. If not, the file is tried again when it changes, or when patience runs out. */
  accepts(outcome: Outcome): boolean {
    const seen = this.seen.get(outcome.path);
    this.noteSiblings(outcome.path, outcome.siblings);
    const isEarly = seen !== undefined && Date.now() - seen.sinceMs < PATIENCE_MS;
    if (!isEarly || !withMembers(outcome).some(({ status }) => status === 'error')) return true;
    seen.state = 'failing';
    return false;
  }

  async rest(signal: AbortSignal): Promise<void> {
    const restMs = Math.max(
      this.isRemote ? REMOTE_POLL_MS : POLL_MS,
      REST_PER_LOOK * this.lookingMs,
      REST_PER_REMOTE_FILE_MS * this.remoteFiles,
    );
    await setTimeout(restMs, undefined, { signal }).catch(() => {});
    [this.lookingMs, this.remoteFiles] = [0, 0];
  }

  private isReady(found: Found, nowMs: number): boolean {
    const { path, url } = found;
    let seen = this.seen.get(path);
    // Of a file that cannot be looked at, the scan will name the cause. A server's outage changes no file.
    const { stamp = (url && seen?.stamp) || 'unreadable', modifiedMs = nowMs } = lookAt(found);
    const isUnchanged = seen?.stamp === stamp;
    if (!seen || !isUnchanged) {
      // What lay there at the start is as old as it says. Later, a copy may bring an old date along.
      seen = {
        stamp,
        sinceMs: this.pass === 1 ? Math.min(modifiedMs, nowMs) : nowMs,
        state: 'new',
        pass: this.pass,
      };
      this.seen.set(path, seen);
    }
    seen.pass = this.pass;
    const isWholeAtOnce = path.startsWith('s3://');
    const isOld = nowMs - seen.sinceMs >= PATIENCE_MS;
    if (seen.state === 'done' || !(isOld || ((isUnchanged || isWholeAtOnce) && seen.state === 'new')))
      return false;
    seen.state = 'done';
    return true;
  }
}
