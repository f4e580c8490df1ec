// Finds a file's siblings among the inputs of a run, by name. Only files with hits are ever looked up.

import { readdirSync } from 'node:fs';
import { dirname, join, parse, resolve, sep } from 'node:path';
import { groupBy } from '@sunhit/analysis';
import { hashOf, isUrl, MAX_SIBLINGS, siblingKey } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import { isListed } from '../files/listed.js';
import { statOrNull } from '../files/stat.js';
import { noteInput } from '../remote/inputs.js';
import type { RemoteSiblings } from '../remote/siblings.js';

/** Enough for a folder of each moment, and the folders above them. */
const KEPT_LISTINGS = 24;

export interface Siblings {
  /** The file itself and its siblings, in an order that is the same for each of them. */
  group: Found[];
  /** A word for each sibling on disk, which changes when that does. */
  stamps?: string;
  /** Why they could not be looked for. */
  fault?: string;
}

/** By their key, the names in a folder that have one. */
type Listing = Map<string | null, string[]>;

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

  /** Null if the file's name allows none. */
  async siblingsOf(found: Found): Promise<Siblings | null> {
    if (found.url) {
      const { RemoteSiblings } = await import('../remote/siblings.js');
      this.remote ??= new RemoteSiblings(this.signal);
      return this.remote.siblingsOf(found);
    }
    const own = resolve(found.path);
    if (siblingKey(own) === null) return null;
    const candidates = this.candidatesOf(own).filter((path) => path !== own && this.isInput(path));
    const stamps = new Map<string, number>();
    for (const path of candidates.length < MAX_SIBLINGS ? candidates : []) {
      const stats = statOrNull(path);
      if (stats?.isFile()) stamps.set(path, hashOf(`${path} ${stats.size} ${Math.floor(stats.mtimeMs)}`));
    }
    const group = [own, ...stamps.keys()]
      .sort()
      .map((path) => ({ path: path === own ? found.path : path, isNamed: false }));
    return { group, stamps: [...stamps.values()].join(' ') };
  }

  /** Whether a sibling has come or changed since these stamps. One that has gone takes nothing back. */
  async hasNew(found: Found, earlier: string): Promise<boolean> {
    const stamps = (await this.siblingsOf(found))?.stamps;
    const known = earlier.split(' ');
    return Boolean(stamps) && (stamps as string).split(' ').some((stamp) => !known.includes(stamp));
  }

  /** Forgets what the folders held. */
  refresh(): void {
    this.listings.clear();
    this.remote = undefined;
  }

  /** Follows the path from the root, and branches wherever a name in it holds a moment. */
  private candidatesOf(path: string): string[] {
    const { root } = parse(path);
    let candidates = [root];
    for (const name of path.slice(root.length).split(sep)) {
      const key = siblingKey(name);
      candidates = candidates.flatMap((folder) =>
        ((key !== null && this.listing(folder).get(key)) || [name]).map((each) => join(folder, each)),
      );
    }
    return candidates;
  }

  private listing(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      try {
        listing = groupBy(readdirSync(folder), siblingKey);
        listing.delete(null);
      } catch {
        // A sibling folder need not hold the same days. Where the folder is an input, the walk names the fault.
        listing = new Map();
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
