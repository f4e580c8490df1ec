import { SunhitError } from '@sunhit/analysis';
import {
  type ByteSource,
  chainOf,
  type Entry,
  entriesIn,
  forEachEntry,
  hashOf,
  MAX_SIBLINGS,
  MAX_WITHOUT_STAMP,
  memberPath,
  siblingKey,
  splitStamp,
  whenReady,
} from '@sunhit/bindings/internal';
import { BATCH, type Found, type Stamped } from '../files/found.js';
import type { Expandable } from './outcome.js';
import { PlaceIndex } from './place-index.js';
import type { Siblings } from './siblings.js';

/** What a member has in common with its siblings, and how many may share that. */
function keysOf(path: string): { key: string; most: number; isStamp: boolean }[] {
  const key = siblingKey(path);
  const cut = path.lastIndexOf('/');
  const { stamp } = splitStamp(path.slice(cut + 1));
  const folder = siblingKey(path.slice(0, cut)) ?? path.slice(0, cut);
  const byStamp = {
    key: `${folder}//${stamp}`,
    most: stamp ? MAX_SIBLINGS : MAX_WITHOUT_STAMP,
    isStamp: true,
  };
  return key === null ? [byStamp] : [{ key, most: MAX_SIBLINGS, isStamp: false }, byStamp];
}

/** A tar or a zip whose files are read in place, each as a file of its own. */
export class OpenArchive {
  private readonly archive: Expandable;
  private readonly stamped: Stamped;
  private readonly source: ByteSource;
  /** The places of the entries, by the hashes of their keys. */
  private index: Promise<PlaceIndex> | undefined;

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

  /** As `SiblingFinder` has it. */
  async siblingsOf(found: Found, isIncomplete: boolean): Promise<Siblings | null> {
    const keys = keysOf(found.path).filter(({ isStamp }) => isIncomplete || !isStamp);
    if (keys.length === 0) return null;
    this.index ??= this.buildIndex();
    const index = await this.index;
    const places = new Set(keys.flatMap(({ key, most }) => index.find(hashOf(key), most)));
    if (places.size < 2) return null;
    const entries = await whenReady(() => {
      const chain = chainOf(this.source, this.archive.type);
      return [...places].sort((a, b) => a - b).flatMap((at) => chain.stepAt(at)?.entry ?? []);
    });
    // Among many files, some hashes agree by chance.
    const sharesKey = ({ path }: Found): boolean =>
      keysOf(path).some(({ key }) => keys.some((own) => own.key === key));
    const group = entries.map((entry) => this.found(entry)).filter(sharesKey);
    // Of a name that is there twice the last counts, as when a tar is unpacked.
    return { group: [...new Map(group.map((each) => [each.path, each])).values()] };
  }

  private found(entry: Entry): Found {
    const { path, size } = this.archive;
    const member = { archive: this.stamped, entry };
    return { path: memberPath(path, entry), isNamed: false, member, weight: entry.storedSize / size };
  }

  private async buildIndex(): Promise<PlaceIndex> {
    const index = new PlaceIndex();
    const chain = await whenReady(() => chainOf(this.source, this.archive.type));
    await forEachEntry(chain, (entry, at) => {
      for (const { key } of keysOf(memberPath(this.archive.path, entry))) index.add(hashOf(key), at);
    }).catch((error) => {
      // The listing of the files names the damage.
      if (!(error instanceof SunhitError)) throw error;
    });
    return index;
  }
}
