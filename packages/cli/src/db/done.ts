// Tells from the database which files a scan may skip.

import { ALL_READERS, READERS } from '@sunhit/bindings/internal';
import type { Found, Stamp } from '../files/found.js';
import { statOrNull } from '../files/stat.js';
import type { Connection } from './connection.js';

const quoted = (text: string): string => `'${text}'`;

/** A radar file that the present reader of its format has not seen. Format 1 recorded no reader. */
const IS_OLDER = `(outcome IN ('hits', 'none') AND ifnull(reader, '') NOT IN (${[...READERS.values()].map(quoted)}))`;
/** A file that was passed over before some reader or codec came. */
const MAY_BE_READ_NOW = `(outcome = 'other' AND reader IS NOT ${quoted(ALL_READERS)})`;

const MEMBERS = 'FROM files AS member WHERE member.archive = files.path';
const FIND_DONE = `
  SELECT json_group_array(json_array(
    given.key, size, modifiedMs, version, siblings,
    iif(outcome = 'archive', iif(reader IS ${quoted(ALL_READERS)}, 0, (SELECT count(*) ${MEMBERS} AND ${IS_OLDER})), ${IS_OLDER})
  ))
  FROM json_each(?) AS given CROSS JOIN files ON files.path = given.value
  WHERE outcome <> 'error' AND NOT ${MAY_BE_READ_NOW} AND NOT (
    outcome = 'archive' AND reader IS NOT ${quoted(ALL_READERS)} AND EXISTS (SELECT 1 ${MEMBERS} AND ${MAY_BE_READ_NOW})
  )`;

const FIND_DONE_MEMBERS = `
  SELECT json_group_array(json_array(given.key, CAST(version AS INTEGER)))
  FROM json_each(?) AS given CROSS JOIN files ON files.path = given.value`;

/** What the database knows of a file that has not changed since its scan. */
export interface Done {
  /** How many radar files in it an older reader scanned. */
  older: number;
  /** As in its outcome. */
  siblings: string | null;
}

export function isSameStamp(stamp: Stamp | null, size: number, modifiedMs: number): boolean {
  return stamp !== null && stamp.size === size && Math.floor(stamp.modifiedMs) === modifiedMs;
}

/** A web server need not state a size. A file without a version is never known to be the same. */
function isSameVersion({ stamp }: Found, size: number, version: string | null): boolean {
  return version !== null && stamp?.version === version && (stamp.size === size || Number.isNaN(stamp.size));
}

function stampOf({ path }: Found): Stamp | null {
  const stats = statOrNull(path);
  return stats && { size: stats.size, modifiedMs: stats.mtimeMs };
}

/**
 * Undefined for each file that is new, has changed, failed before, or might be read now.
 * @param paths As the database has them.
 */
export function findDone(connection: Connection, batch: Found[], paths: string[]): (Done | undefined)[] {
  const done: (Done | undefined)[] = [];
  const rows = connection.json<[number, number, number, string | null, string | null, number][]>(
    FIND_DONE,
    JSON.stringify(paths),
  );
  for (const [i, size, modifiedMs, version, siblings, older] of rows) {
    const isSame = batch[i].url
      ? isSameVersion(batch[i], size, version)
      : isSameStamp(stampOf(batch[i]), size, modifiedMs);
    if (isSame) done[i] = { older, siblings };
  }
  return done;
}

/** The members without a row. A name can be in an archive twice, so a row counts up to the place that it gives. */
export function undoneMembers(connection: Connection, members: Found[], paths: string[]): Found[] {
  const places = new Map(
    connection.json<[number, number | null][]>(FIND_DONE_MEMBERS, JSON.stringify(paths)),
  );
  return members.filter(
    ({ member }, i) =>
      !places.has(i) || (member?.entry.offset ?? 0) > (places.get(i) ?? Number.POSITIVE_INFINITY),
  );
}

/** A query for the rows of an archive, given as ?1, that must go before its scan is resumed. */
export function membersToRedo(isRescan: boolean): string {
  // An archive within the archive is redone whole, with all the paths below its own.
  const isOldArchive = `(outcome = 'archive' AND reader IS NOT ${quoted(ALL_READERS)})`;
  const reasons = [`outcome = 'error'`, MAY_BE_READ_NOW, isOldArchive, ...(isRescan ? [IS_OLDER] : [])];
  return `
    WITH redo AS (SELECT path FROM files WHERE archive = ?1 AND (${reasons.join(' OR ')}))
    SELECT path FROM redo UNION ALL
    SELECT below.path FROM redo CROSS JOIN files AS below ON below.path > redo.path || '/' AND below.path < redo.path || '0'`;
}

/** How many of an archive's files an older reader scanned. */
export function olderMembers(connection: Connection, archive: string): number {
  return connection.value(`SELECT count(*) FROM files WHERE archive = ? AND ${IS_OLDER}`, archive) as number;
}
