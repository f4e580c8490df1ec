import { groupBy, SunhitError } from '@sunhit/analysis';
import { Connection } from './connection.js';
import { untilSteady, viewOf } from './read-only.js';
import { FILE_COLUMNS, forgetFiles, HIT_COLUMNS, selectable } from './schema.js';
import { adoptSettings, storedSettings } from './settings.js';

/** Of a file that both have, the newer version counts; then a success before a failure; then the later scan. */
const rank = (table: string): string =>
  `(ifnull(${table}.modifiedMs, -1), ${table}.outcome <> 'error', ifnull(${table}.scannedMs, -1))`;
const chooseNewer = (format: number): string => `
  CREATE TEMP TABLE newer AS
  SELECT theirs.path
  FROM (SELECT path, archive, modifiedMs, outcome, ${selectable('scannedMs', format)} AS scannedMs FROM source.files) AS theirs
  LEFT JOIN main.files AS ours USING (path)
  WHERE theirs.archive IS NULL AND (ours.path IS NULL OR ${rank('theirs')} > ${rank('ours')})`;
const NEWER = 'SELECT path FROM temp.newer';
const TAKEN = `${NEWER} UNION ALL SELECT path FROM source.files WHERE archive IN (${NEWER})`;
const copyFrom = (format: number): string[] => [
  `INSERT OR REPLACE INTO main.files (${FILE_COLUMNS}) SELECT ${selectable(FILE_COLUMNS, format)} FROM source.files WHERE path IN (${TAKEN})`,
  `INSERT OR REPLACE INTO main.file_hits (${HIT_COLUMNS}) SELECT ${selectable(HIT_COLUMNS, format)} FROM source.file_hits WHERE file IN (${TAKEN})`,
  `INSERT INTO main.shards SELECT * FROM source.shards WHERE true
   ON CONFLICT DO UPDATE SET finished = excluded.finished, updatedMs = excluded.updatedMs
   WHERE (excluded.updatedMs, excluded.finished) > (updatedMs, finished)`,
];

/** Opens a database just to see that it can be merged. */
export function checkSource(path: string): Record<string, string> {
  const source = new Connection(path, 'read');
  try {
    return storedSettings(source);
  } finally {
    source.close();
  }
}

function copySource(target: Connection, path: string, settings: Record<string, string>): void {
  const differences = adoptSettings(target, settings, 'merge');
  if (differences.length > 0) {
    throw new SunhitError(
      'invalid-argument',
      `${path} cannot join ${target.path}, which was scanned with ${differences.join(' and ')}.`,
    );
  }
  const format = target.value('PRAGMA source.user_version') as number;
  target.exec(
    [chooseNewer(format), ...forgetFiles(NEWER), ...copyFrom(format), 'DROP TABLE temp.newer'].join(';'),
  );
}

/** In one transaction, and without writing to the source. Doing it again changes nothing. */
export function mergeInto(target: Connection, path: string, settings: Record<string, string>): void {
  untilSteady(path, () => {
    const view = viewOf(path);
    try {
      target.run('ATTACH ? AS source', view.uri);
      view.release();
      try {
        target.transaction(() => {
          copySource(target, path, settings);
          if (view.hasChanged()) throw new Error('rolled back, because the source has changed');
        });
      } finally {
        target.exec('DETACH source');
      }
      return true;
    } catch (error) {
      view.release();
      if (view.hasChanged()) return false;
      throw error;
    }
  });
}

/** In words, the shards that the database lacks or holds in part. */
export function shardGaps(target: Connection): string[] {
  const shards = target.json<number[][]>(
    'SELECT json_group_array(json_array(number, count, finished)) FROM shards',
  );
  return [...groupBy(shards, ([, count]) => count)].flatMap(([count, present]) => {
    const finished = new Map(present.map(([number, , isFinished]) => [number, isFinished]));
    return Array.from({ length: count }, (_, i) => i + 1)
      .filter((number) => !finished.get(number))
      .map((number) => `shard ${number}/${count} is ${finished.has(number) ? 'unfinished' : 'missing'}`);
  });
}
