// From URLs to the files to scan. An s3:// address is an object, a folder, or the start of some keys.

import { SunhitError } from '@sunhit/analysis';
import { type ListedObject, loadRemote, nameOfUrl } from '@sunhit/bindings/internal';
import type { Found } from '../files/found.js';
import { isInShard } from '../files/shard.js';
import type { WalkOptions } from '../files/walk.js';
import { Failure } from '../terminal.js';
import { noteInput } from './inputs.js';

const [FORBIDDEN, NOT_FOUND] = [403, 404];
/** S3 also answers 403 for a missing key. Only so many in a row, and no success before, mean wrong keys. */
const MOST_DENIALS = 10;

const statusOf = (error: unknown): number | undefined => (error as { status?: number }).status;

/** Of the names in a list, those with the same punctuation are of one kind. */
const shapeOf = (address: string): string => address.replace(/[\p{L}\d]+/gu, 'a');

export class RemoteWalker {
  private readonly options: WalkOptions;
  private readonly walked = new Set<string>();
  /** Where one address has turned out to be an object, the next ones of its shape are not asked about. */
  private readonly objectShapes = new Set<string>();
  private denials = 0;

  constructor(options: WalkOptions) {
    this.options = options;
  }

  /** @throws Failure for wrong keys, a missing bucket, or a prefix that may not be listed. */
  async *files(url: string, isNamed: boolean): AsyncGenerator<Found[]> {
    const path = nameOfUrl(url);
    const isFolder = /^s3:\/\/[^/]*$|\/$/.test(path);
    try {
      if (!path.startsWith('s3:') || (!isFolder && this.objectShapes.has(shapeOf(path))))
        yield this.single({ path, isNamed, url });
      else if (isFolder) yield* this.listed(url.endsWith('/') ? url : `${url}/`);
      else yield* this.folderOrObject({ path, isNamed, url });
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      const isDenied = statusOf(error) === FORBIDDEN && (isFolder || ++this.denials >= MOST_DENIALS);
      if (isDenied || 'endsRun' in error) throw new Failure(`${path}: ${error.message}`);
      const isCutOff = statusOf(error) === undefined && error.code !== 'invalid-argument';
      yield [{ path, isNamed, url, fault: error.message, isCutOff }];
    }
  }

  private async *folderOrObject(found: Found & { url: string }): AsyncGenerator<Found[]> {
    const { path, url } = found;
    try {
      if (yield* this.listed(`${url}/`)) return;
    } catch (error) {
      // An object may be readable where listing is not allowed.
      if (statusOf(error) !== FORBIDDEN || this.walked.has(`${path}/`)) throw error;
    }
    try {
      const stamp = await (await loadRemote()).stampOfUrl(url, this.options.signal);
      this.objectShapes.add(shapeOf(path));
      this.denials = Number.NEGATIVE_INFINITY;
      yield this.single({ ...found, stamp });
    } catch (error) {
      if (statusOf(error) !== NOT_FOUND) throw error;
      if (!(yield* this.listed(url))) throw new SunhitError('invalid-argument', 'no such object or prefix');
    }
  }

  /** @returns Whether any key starts with the prefix. */
  private async *listed(prefix: string): AsyncGenerator<Found[], boolean> {
    const name = nameOfUrl(prefix);
    const folder = name.slice(0, name.lastIndexOf('/') + 1);
    if (this.isWalked(name)) return true;
    const isFirst = this.walked.size === 0;
    const isMine = ({ address }: ListedObject): boolean =>
      this.isInShard(address.slice(folder.length)) && (isFirst || !this.isWalked(address, name));
    let hasKeys = false;
    for await (const objects of (await loadRemote()).listObjects(prefix, this.options)) {
      if (!hasKeys) noteInput(folder);
      hasKeys = true;
      this.walked.add(name);
      yield objects
        .filter(isMine)
        .map(({ address, ...stamp }) => ({ path: address, isNamed: false, url: address, stamp }));
    }
    return hasKeys;
  }

  private single(found: Found): Found[] {
    return this.isInShard(found.path) && !this.isWalked(found.path) ? [found] : [];
  }

  private isInShard(key: string): boolean {
    return !this.options.shard || isInShard(key, this.options.shard);
  }

  /** Whether it lies in a folder that has been listed, other than `except`. */
  private isWalked(name: string, except?: string): boolean {
    for (let at = name.indexOf('/'); at >= 0; at = name.indexOf('/', at + 1)) {
      const folder = name.slice(0, at + 1);
      if (folder !== except && this.walked.has(folder)) return true;
    }
    return false;
  }
}
