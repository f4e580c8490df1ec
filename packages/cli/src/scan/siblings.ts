// Finds a file's siblings among the inputs of a run, by name. Only files with hits are ever looked up.

import { readdirSync } from 'node:fs';
import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { groupBy } from '@sunhit/analysis';
import {
  hashOf,
  isUrl,
  MAX_SIBLINGS,
  MAX_WITHOUT_STAMP,
  siblingKey,
  splitStamp,
} from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import { isListed } from '../files/listed.js';
import { statOrNull } from '../files/stat.js';
import { noteInput } from '../remote/inputs.js';
import type { RemoteSiblings } from '../remote/siblings.js';

/** Enough for a folder of each moment, and the folders above them. */
const KEPT_LISTINGS = 24;

export interface Siblings {
  /** The file itself, and the files that may be its siblings. */
  group: Found[];
  /** A word for each of those on disk: a hash of its path, a colon, and a hash that changes when the file does. */
  stamps?: string;
  /** Why they could not be looked for. */
  fault?: string;
}

/** The names in a folder, grouped when that is first needed. */
interface Listing {
  names: string[];
  byKey?: Map<string | null, string[]>;
  byStamp?: Map<string, string[]>;
}

export class SiblingFinder {
  private readonly paths: readonly string[];
  private readonly signal: AbortSignal | undefined;
  private remote: RemoteSiblings | undefined;
  private given: Set<string> | undefined;
  private readonly listings = new Map<string, Listing>();

  /** @param paths The inputs of the run. A file that is not among them is no sibling. */
  constructor(paths: readonly string[], signal?: AbortSignal) {
    this.paths = paths;
    this.signal = signal;
    paths.filter(isUrl).forEach(noteInput);
  }

  /**
   * Null if it can have none.
   * @param isIncomplete Its hits lack something, so that files which only share its timestamp are worth a look too.
   */
  async siblingsOf(found: Found, isIncomplete: boolean): Promise<Siblings | null> {
    if (found.url) {
      const { RemoteSiblings } = await import('../remote/siblings.js');
      this.remote ??= new RemoteSiblings(this.signal);
      return this.remote.siblingsOf(found);
    }
    const own = resolve(found.path);
    if (!isIncomplete && siblingKey(own) === null) return null;
    const candidates = this.candidatesOf(own, isIncomplete).filter(
      (path) => path !== own && this.isInput(path),
    );
    const stamps = new Map<string, string>();
    for (const path of candidates.length < MAX_SIBLINGS ? candidates : []) {
      const stats = statOrNull(path);
      if (stats?.isFile())
        stamps.set(path, `${hashOf(path)}:${hashOf(`${stats.size} ${Math.floor(stats.mtimeMs)}`)}`);
    }
    const group = [found.path, ...[...stamps.keys()].sort()].map((path) => ({ path, isNamed: false }));
    return { group, stamps: [...stamps.values()].join(' ') };
  }

  /** Whether a sibling has come or changed since these stamps. If one has gone, a new scan could only lose what it gave. */
  async hasNew(found: Found, earlier: string): Promise<boolean> {
    const wordsOf = (stamps = ''): string[] => stamps.split(' ').filter(Boolean);
    const [known, present] = [wordsOf(earlier), wordsOf((await this.siblingsOf(found, true))?.stamps)];
    const paths = present.map((word) => word.split(':')[0]);
    const hasGone = known.some((word) => word.includes(':') && !paths.includes(word.split(':')[0]));
    return !hasGone && present.some((word) => !known.includes(word));
  }

  /** Forgets what the folders held. */
  refresh(): void {
    this.listings.clear();
    this.remote = undefined;
  }

  /** Follows the path from the root, and branches wherever a name in it holds a moment. */
  private candidatesOf(path: string, byStamp: boolean): string[] {
    const { root } = parse(path);
    const namesLike = (folder: string, name: string): string[] => {
      const key = siblingKey(name);
      if (key === null) return [name];
      const listing = this.listing(folder);
      listing.byKey ??= groupBy(listing.names, siblingKey);
      return listing.byKey.get(key) ?? [name];
    };
    let folders = [root];
    for (const name of dirname(path).slice(root.length).split(sep))
      folders = folders.flatMap((folder) => namesLike(folder, name).map((each) => join(folder, each)));
    const name = basename(path);
    return folders.flatMap((folder) => {
      const names = new Set([...namesLike(folder, name), ...(byStamp ? this.stampedLike(folder, name) : [])]);
      return [...names].map((each) => join(folder, each));
    });
  }

  private stampedLike(folder: string, name: string): string[] {
    const { stamp } = splitStamp(name);
    const listing = this.listing(folder);
    listing.byStamp ??= groupBy(listing.names, (each) => splitStamp(each).stamp);
    const names = listing.byStamp.get(stamp) ?? [];
    return names.length <= (stamp ? MAX_SIBLINGS : MAX_WITHOUT_STAMP) ? names : [];
  }

  private listing(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      try {
        listing = { names: readdirSync(folder) };
      } catch {
        // A sibling folder need not hold the same days. Where the folder is an input, the walk names the fault.
        listing = { names: [] };
      }
    }
    // A map keeps the order of insertion, so its first key is the one used least recently.
    this.listings.delete(folder);
    this.listings.set(folder, listing);
    if (this.listings.size > KEPT_LISTINGS) this.listings.delete(this.listings.keys().next().value as string);
    return listing;
  }

  private isInput(path: string): boolean {
    this.given ??= new Set(this.paths.filter((each) => each !== '-').map((each) => resolve(each)));
    if (this.given.has(path) || isListed(path)) return true;
    return dirname(path) !== path && this.isInput(dirname(path));
  }
}
