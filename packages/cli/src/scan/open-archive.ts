import { SunhitError } from '@sunhit/analysis';
import {
  type ByteSource,
  chainOf,
  type Entry,
  entriesIn,
  forEachEntry,
  hashOf,
  MAX_SIBLINGS,
  memberPath,
  siblingKey,
  whenReady,
} from '@sunhit/bindings/internal';
import { BATCH, type Found, type Stamped } from '../files/found.js';
import type { Expandable } from './outcome.js';
import type { Siblings } from './siblings.js';

/** By the hash of their key, the places of the entries that have one. */
type Index = Map<number, number[]>;

/** A tar or a zip whose files are read in place, each as a file of its own. */
export class OpenArchive {
  private readonly archive: Expandable;
  private readonly stamped: Stamped;
  private readonly source: ByteSource;
  private index: Promise<Index> | undefined;

  constructor(archive: Expandable, source: ByteSource) {
    const { status: _status, type: _type, ...stamped } = archive;
    this.archive = archive;
    this.stamped = stamped;
    this.source = source;
  }

  /** @throws SunhitError, after all the files that lie before the damage. */
  async *batches(): AsyncGenerator<Found[]> {
    const batch: Found[] = [];
    try {
      for await (const entry of entriesIn(this.source, this.archive.type)) {
        if (batch.push(this.found(entry)) === BATCH) yield batch.splice(0);
      }
    } catch (error) {
      // An archive past a limit is refused whole.
      if (batch.length > 0 && error instanceof SunhitError && error.code !== 'limit-exceeded') yield batch;
      throw error;
    }
    if (batch.length > 0) yield batch;
  }

  async siblingsOf({ path }: Found): Promise<Siblings | null> {
    const key = siblingKey(path);
    if (key === null) return null;
    this.index ??= this.buildIndex();
    const places = (await this.index).get(hashOf(key)) ?? [];
    if (places.length < 2 || places.length > MAX_SIBLINGS) return null;
    const entries = await whenReady(() => {
      const chain = chainOf(this.source, this.archive.type);
      return places.flatMap((at) => chain.stepAt(at)?.entry ?? []);
    });
    const group = entries.map((entry) => this.found(entry)).filter((each) => siblingKey(each.path) === key);
    // A name that is there twice does not tell which file is meant.
    return new Set(group.map((each) => each.path)).size === group.length ? { group } : null;
  }

  private found(entry: Entry): Found {
    const { path, size } = this.archive;
    const member = { archive: this.stamped, entry };
    return { path: memberPath(path, entry), isNamed: false, member, weight: entry.storedSize / size };
  }

  private async buildIndex(): Promise<Index> {
    const index: Index = new Map();
    const chain = await whenReady(() => chainOf(this.source, this.archive.type));
    await forEachEntry(chain, (entry, at) => {
      const key = siblingKey(memberPath(this.archive.path, entry));
      if (key === null) return;
      const places = index.get(hashOf(key)) ?? [];
      if (places.length <= MAX_SIBLINGS) index.set(hashOf(key), places.concat(at));
    }).catch((error) => {
      // The listing of the files names the damage.
      if (!(error instanceof SunhitError)) throw error;
    });
    return index;
  }
}
