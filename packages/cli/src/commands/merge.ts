import { SunhitError } from '@sunhit/analysis';
import { Connection } from '../db/connection.js';
import { loadDriver } from '../db/driver.js';
import { checkSource, mergeInto, shardGaps } from '../db/merge.js';
import { isSameFile } from '../files/same-file.js';
import { onDisk } from '../remote/local-copy.js';
import { counted, EXIT, Failure, note, warn } from '../terminal.js';

const SHOWN_GAPS = 20;

function isCompanion(path: string, databases: string[]): boolean {
  return databases.some(
    (database) => path.startsWith(database) && /^-(wal|shm|journal)$/.test(path.slice(database.length)),
  );
}

export async function run(paths: string[], { db }: { db: string }): Promise<number> {
  // Without SQLite, each source would say so.
  loadDriver(db);
  // A pattern such as hits.db* or * also gives the target, and the files that SQLite keeps beside a database.
  const others = paths.filter((path) => !isSameFile(path, db) && !isCompanion(path, [...paths, db]));
  const sources: { path: string; settings: ReturnType<typeof checkSource> }[] = [];
  for (const given of others) {
    try {
      const path = await onDisk(given);
      sources.push({ path, settings: checkSource(path) });
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      warn(error.message);
    }
  }
  if (sources.length === 0) throw new Failure('there is no database to merge.');

  const target = new Connection(db, 'write');
  try {
    for (const { path, settings } of sources) mergeInto(target, path, settings);
    const gaps = shardGaps(target);
    gaps.slice(0, SHOWN_GAPS).forEach(warn);
    const count = (rows: string): number => target.value(`SELECT count(*) FROM ${rows}`) as number;
    const failed = count("files WHERE outcome = 'error'");
    const holdings = `${counted(count('files'), 'file')}${failed ? ` (${failed} with errors)` : ''} and ${counted(count('hits'), 'hit')}`;
    note(`Merged ${counted(sources.length, 'database')}; ${db} holds ${holdings}.`);
    if (gaps.length > 0)
      note(`It is incomplete: scan the ${counted(gaps.length, 'shard')} again, then merge again.`);
    return gaps.length > 0 || sources.length < others.length ? EXIT.partial : EXIT.done;
  } finally {
    target.seal();
  }
}
