// Finds a remote file's siblings: among the URLs that were given, and in the listings of the folders that were.

import { groupBy, SunhitError } from '@sunhit/analysis';
import { hashOf, loadRemote, MAX_SIBLINGS, nameOfUrl } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import type { Siblings } from '../scan/siblings.js';
import { inputsLike, keyOf } from './inputs.js';
import { addStamps } from './stamps.js';

/** Batches that are scanned at once lie in different folders, and a listing costs a request. */
const KEPT_LISTINGS = 128;
/** Of folders with more entries than this, only the last few listings are kept. */
const LARGE_FOLDER = 1000;
const KEPT_LARGE_LISTINGS = 24;

/** The files and folders in a folder, by their keys. */
type Listing = Map<string, Found[]>;

export class RemoteSiblings {
  private readonly signal: AbortSignal | undefined;
  private readonly largeFolders: string[] = [];
  private readonly listings = new Map<string, Promise<Listing>>();

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** Null if the file's name allows none. */
  async siblingsOf(own: Found): Promise<Siblings | null> {
    if (!keyOf(own.path).includes('\0')) return null;
    try {
      const candidates = new Map((await this.candidatesOf(own.path)).map((found) => [found.path, found]));
      candidates.delete(own.path);
      const others = candidates.size < MAX_SIBLINGS ? [...candidates.values()] : [];
      await addStamps(
        others.filter(({ stamp }) => !stamp),
        this.signal,
      );
      return {
        group: [own, ...others]
          .map(({ path, url }) => ({ path, url, isNamed: false }))
          .sort((a, b) => (a.path < b.path ? -1 : 1)),
        stamps: others.map(({ path, stamp }) => hashOf(`${path} ${stamp?.size} ${stamp?.version}`)).join(' '),
      };
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      return { group: [], fault: `its siblings cannot be listed: ${error.message}` };
    }
  }

  /** Follows the path from each input that it may lie in, and branches wherever a name in it holds a moment. */
  private async candidatesOf(path: string): Promise<Found[]> {
    const parts = path.match(/^[^/]*\/\/[^/]*\/|[^/]*\/|[^/]+$/g) as string[];
    let folders: string[] = [];
    for (const [i, part] of parts.slice(0, -1).entries()) {
      const below = keyOf(part).includes('\0')
        ? (await this.named(folders, part)).map((folder) => folder.path)
        : folders.map((folder) => folder + part);
      const given = path.startsWith('s3:') ? inputsLike(parts.slice(0, i + 1).join('')).map(nameOfUrl) : [];
      folders = [...new Set([...below, ...given])];
    }
    const urls = inputsLike(path).map((url) => ({ path: nameOfUrl(url), url, isNamed: false }));
    return [...urls, ...(await this.named(folders, parts[parts.length - 1]))];
  }

  /** What the folders hold of this name, but for its moments. */
  private async named(folders: string[], name: string): Promise<Found[]> {
    const listings = await Promise.all(folders.map((folder) => this.listing(folder)));
    return listings.flatMap((listing, i) => listing.get(keyOf(folders[i] + name)) ?? []);
  }

  private listing(folder: string): Promise<Listing> {
    const listing = this.listings.get(folder) ?? this.list(folder);
    this.listings.set(folder, listing);
    if (this.listings.size > KEPT_LISTINGS) this.listings.delete(this.listings.keys().next().value as string);
    return listing;
  }

  private async list(folder: string): Promise<Listing> {
    const entries: Found[] = [];
    for await (const page of (await loadRemote()).listObjects(folder, {
      signal: this.signal,
      isShallow: true,
    })) {
      for (const { address, ...stamp } of page) {
        // A store that knows no delimiter lists the objects in a folder, in place of the folder.
        const path = address.slice(0, address.indexOf('/', folder.length) + 1) || address;
        if (path !== entries.at(-1)?.path) entries.push({ path, url: path, isNamed: false, stamp });
      }
    }
    if (entries.length > LARGE_FOLDER && this.largeFolders.push(folder) > KEPT_LARGE_LISTINGS)
      this.listings.delete(this.largeFolders.shift() as string);
    return groupBy(entries, ({ path }) => keyOf(path));
  }
}
