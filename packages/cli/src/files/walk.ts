import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, normalize, resolve, sep } from 'node:path';
import { isUrl, unreadable } from '@sunhit/bindings/internal';
import type { Shard } from '../arguments.js';
import type { RemoteWalker } from '../remote/walk.js';
import { BATCH, type Found } from './found.js';
import { listedPaths, noteListed } from './listed.js';
import { isDraftName } from './output-drafts.js';
import { isInShard } from './shard.js';
import { statOrNull } from './stat.js';

export interface WalkOptions {
  shard?: Shard;
  /** The command's own output. */
  except?: (string | undefined)[];
  /** Ends the requests of a listing. */
  signal?: AbortSignal;
}

/** A batch of remote files ends early at this size, because all its outcomes wait for the last one. */
const REMOTE_BATCH_BYTES = 2 ** 32;
/** SQLite's own. Opening and closing one would also release this process's locks on it. */
const DATABASE_COMPANION = /-(wal|shm|journal)$/;

/** Some network and FUSE file systems give every file the inode 0. There the real path has to do. */
function identity(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return ino === 0n ? realpathSync(folder) : `${dev}:${ino}`;
}

/** Walks folders in depth and in order of name, each once however many links lead to it. */
class Walker {
  private readonly visited = new Set<string>();
  private readonly shard: Shard | undefined;
  private readonly except: string[];
  private readonly exceptNames: string[];

  constructor({ shard, except = [] }: WalkOptions) {
    this.shard = shard;
    this.except = except.flatMap((path) => (path ? resolve(path) : []));
    this.exceptNames = this.except.map((path) => basename(path));
  }

  *path(path: string, isNamed: boolean): Generator<Found> {
    const stats = statOrNull(path);
    if (stats?.isDirectory()) {
      if (!isNamed) noteListed(path);
      const root = path.endsWith(sep) ? path : path + sep;
      yield* this.folder(root, root.length);
    } else if (this.isMine(normalize(path)) && !this.isOwn(path, basename(path))) {
      const wasWalked = stats?.isFile() && this.visited.size > 0 && this.visited.has(identity(dirname(path)));
      if (!wasWalked) yield { path, isNamed };
    }
  }

  private isMine(key: string): boolean {
    return !this.shard || isInShard(key, this.shard);
  }

  private isOwn(path: string, name: string): boolean {
    return (
      DATABASE_COMPANION.test(name) ||
      isDraftName(name) ||
      (this.exceptNames.includes(name) && this.except.includes(resolve(path)))
    );
  }

  private *folder(folder: string, rootLength: number): Generator<Found> {
    let entries: Dirent[];
    try {
      const id = identity(folder);
      if (this.visited.has(id)) return;
      this.visited.add(id);
      entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    } catch (error) {
      yield { path: folder, isNamed: false, fault: unreadable(error).message };
      return;
    }
    for (const entry of entries) {
      const path = folder + entry.name;
      const target = entry.isSymbolicLink() ? statOrNull(path) : entry;
      if (target?.isDirectory()) yield* this.folder(path + sep, rootLength);
      // A link to nowhere stands for a missing file, which the scan then names.
      else if (
        (target ? target.isFile() : !isLoop(path)) &&
        this.isMine(path.slice(rootLength)) &&
        !this.isOwn(path, entry.name)
      ) {
        yield { path, isNamed: false };
      }
    }
  }
}

function isLoop(path: string): boolean {
  try {
    return !statSync(path);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ELOOP';
  }
}

/** The files under some paths, in batches. Nothing is read ahead but one folder's names. */
export async function* walk(paths: readonly string[], options: WalkOptions = {}): AsyncGenerator<Found[]> {
  const walker = new Walker(options);
  const batch: Found[] = [];
  function* collect(path: string, isNamed: boolean): Generator<Found[]> {
    for (const found of walker.path(path, isNamed)) if (batch.push(found) === BATCH) yield batch.splice(0);
  }
  let remote: RemoteWalker | undefined;
  let bytes = 0;
  async function* collectRemote(url: string, isNamed: boolean): AsyncGenerator<Found[]> {
    remote ??= new (await import('../remote/walk.js')).RemoteWalker(options);
    for await (const files of remote.files(url, isNamed)) {
      for (const found of files) {
        bytes = (batch.length > 0 ? bytes : 0) + (found.stamp?.size || 0);
        if (batch.push(found) === BATCH || bytes >= REMOTE_BATCH_BYTES) yield batch.splice(0);
      }
    }
  }
  for (const path of new Set(paths)) {
    if (path !== '-') yield* (isUrl(path) ? collectRemote : collect)(path, true);
    else {
      for await (const listed of listedPaths()) {
        for (const line of listed) yield* (isUrl(line) ? collectRemote : collect)(line, false);
        if (batch.length > 0) yield batch.splice(0);
      }
    }
  }
  if (batch.length > 0) yield batch;
}
