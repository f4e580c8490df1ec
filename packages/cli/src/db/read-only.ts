// Reads a database without writing to it or beside it. Left to itself, a reader of SQLite rebuilds the log's index
// (-shm), and folds in and removes the log (-wal) if it sees no other program's lock. Where locks are local to
// a node, that destroys a running scan's hits. See sqlite.org/wal.html ("Read-Only Databases") and /uri.html.

import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { SunhitError } from '@sunhit/analysis';
import { unreadable } from '@sunhit/bindings/internal';

/** One state of a database, for SQLite to open. */
export interface View {
  uri: string;
  /** If so, what was read may be torn, and must be read again from a new view. */
  hasChanged(): boolean;
  /** Call it once SQLite has read from the view. */
  release(): void;
}

/** It ends with two salts, which change whenever the log starts over (sqlite.org/fileformat2.html, 4.1). */
const LOG_HEADER_BYTES = 32;
const MAX_ATTEMPTS = 10;
const OWNER_ONLY = 0o600;

function statOf(path: string) {
  return statSync(path, { bigint: true, throwIfNoEntry: false });
}

function stampOf(path: string): string {
  const stats = statOf(path);
  return `${stats?.ino} ${stats?.size} ${stats?.mtimeNs}`;
}

/** Without locks, a log or an index. `immutable` trusts the file to stay as it is, so that is checked. */
function stillView(path: string): View {
  const stamp = stampOf(path);
  return {
    uri: `${pathToFileURL(path)}?mode=ro&immutable=1`,
    hasChanged: () => stampOf(path) !== stamp,
    release() {},
  };
}

/** Whether the database is open in a program on this machine, whose locks SQLite sees. */
function isOpenHere(path: string): boolean {
  const index = statOf(`${path}-shm`);
  if (!index || process.platform !== 'linux') return index !== undefined;
  try {
    // Each user of an index holds a lock on its byte 128.
    return new RegExp(`:${index.ino} \\d+ 128$`, 'm').test(readFileSync('/proc/locks', 'latin1'));
  } catch {
    return false;
  }
}

/** The writer's locks keep each query whole. */
function sharedView(path: string): View {
  return { uri: `${pathToFileURL(path)}?mode=ro&readonly_shm=1`, hasChanged: () => false, release() {} };
}

function logHeader(path: string): string {
  const header = Buffer.alloc(LOG_HEADER_BYTES);
  const descriptor = openSync(`${path}-wal`, 'r');
  try {
    readSync(descriptor, header);
    return header.toString('hex');
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Copies the database, and then its log or journal. A writer may move pages from the log into the database meanwhile,
 * but the log's copy has all of them too, unless the log has started over. Returns whether the copy is whole.
 */
function copyWhole(path: string, companion: string, copy: string): boolean {
  const state = (): string =>
    companion === '-wal' ? logHeader(path) : stampOf(path) + stampOf(path + companion);
  try {
    const before = state();
    for (const ending of ['', companion]) {
      copyFileSync(path + ending, copy + ending, constants.COPYFILE_FICLONE);
      chmodSync(copy + ending, OWNER_ONLY);
    }
    return state() === before;
  } catch (error) {
    // The writer has finished.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return false;
    throw error;
  }
}

/** A private copy, in which SQLite may recover the log. Null if the writer got in the way. */
function copiedView(path: string, companion: string): View | null {
  const folder = mkdtempSync(join(tmpdir(), 'sunhit-'));
  const copy = join(folder, 'copy.db');
  // Open files outlive their names, so even a kill leaves nothing behind.
  const release = (): void => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows cannot remove an open file; it clears its temporary folder by itself.
    }
  };
  let isWhole = false;
  try {
    isWhole = copyWhole(path, companion, copy);
  } finally {
    if (!isWhole) release();
  }
  return isWhole ? { uri: copy, hasChanged: () => false, release } : null;
}

function tooBusy(path: string): SunhitError {
  return new SunhitError(
    'unreadable-file',
    `${path}: a scan on another machine changes it faster than it can be read. Wait for that scan, or run this command on its machine`,
  );
}

/** @throws SunhitError if the database needs a copy that cannot be made. */
export function viewOf(given: string): View {
  // SQLite keeps the log beside the file that a link leads to.
  const path = realpathSync(given);
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    // Its stamp is taken first, so that it shows a writer who starts just now.
    const still = stillView(path);
    const companion = ['-wal', '-journal'].find((ending) => statOf(path + ending)?.size);
    if (!companion) return still;
    if (companion === '-wal' && isOpenHere(path)) return sharedView(path);
    try {
      const copied = copiedView(path, companion);
      if (copied) return copied;
    } catch (error) {
      throw new SunhitError(
        'unreadable-file',
        `${given}: its scan is unfinished, so it is read from a copy in ${tmpdir()}, which failed (${unreadable(error).message}). Set TMPDIR to a folder with room for it`,
      );
    }
  }
  throw tooBusy(given);
}

/** Does `read` again until it returns true: that the database did not change under it. */
export function untilSteady(path: string, read: () => boolean): void {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) if (read()) return;
  throw tooBusy(path);
}
