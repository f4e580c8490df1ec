// Tells from a file's first bytes whether it is a database of ours (sqlite.org/fileformat2.html, 1.3).

import { SunhitError } from '@sunhit/analysis';
import { bytesSource, identify, openPath, readBytes, unreadable } from '@sunhit/bindings/internal';
import { APPLICATION_ID, SCHEMA_VERSION } from './schema.js';

const HEADER_BYTES = 100;
const USER_VERSION_AT = 60;
const APPLICATION_ID_AT = 68;

export function foreign(path: string): SunhitError {
  return new SunhitError('not-radar-data', `${path}: not a sunhit database`);
}

export function checkVersion(path: string, version: number): void {
  if (version <= SCHEMA_VERSION) return;
  const fault = `written by a newer sunhit (format ${version}; this one reads up to ${SCHEMA_VERSION}). Upgrade sunhit to use it`;
  throw new SunhitError('unreadable-file', `${path}: ${fault}`);
}

/** Refuses what is not ours before SQLite can touch it. */
export function checkHeader(path: string): void {
  let head: Buffer;
  try {
    const source = openPath(path);
    head = Buffer.from(readBytes(source, 0, HEADER_BYTES));
    source.close();
  } catch (error) {
    throw new SunhitError('unreadable-file', `${path}: ${unreadable(error).message}`);
  }
  if (head.length === 0) return;
  if (head.length < HEADER_BYTES || identify(bytesSource(head)).type !== 'database') throw foreign(path);
  if (head.readInt32BE(APPLICATION_ID_AT) === APPLICATION_ID)
    checkVersion(path, head.readInt32BE(USER_VERSION_AT));
}
