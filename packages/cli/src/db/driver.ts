// SQLite is a native module, and an optional dependency: some systems have no binary of it.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { messageOf, SunhitError } from '@sunhit/analysis';
import type Database from 'libsql';

export type Driver = typeof Database;

/** @throws SunhitError that names `path`, if SQLite is not installed or does not load. */
export function loadDriver(path: string): Driver {
  try {
    return createRequire(join(import.meta.dirname, 'driver.js'))('libsql');
  } catch (cause) {
    throw new SunhitError(
      'unreadable-file',
      `${path}: databases need SQLite (the optional package libsql), which is not available on this system ` +
        `(${process.platform} ${process.arch}: ${messageOf(cause).split('\n')[0]}). ` +
        'All else works without it: keep the hits in a list, with scan --out hits.csv',
      { cause },
    );
  }
}
