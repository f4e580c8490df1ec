import { resolve } from 'node:path';
import { SunhitError } from '@sunhit/analysis';
import { Connection } from '../db/connection.js';
import { checkSource, mergeInto, shardGaps } from '../db/merge.js';
import { counted, EXIT, Failure, note, warn } from '../terminal.js';

const SHOWN_GAPS = 20;

export async function run(paths: string[], { db }: { db: string }): Promise<number> {
  const others = paths.filter((path) => resolve(path) !== resolve(db));
  const sources = others.flatMap((path) => {
    try {
      return { path, settings: checkSource(path) };
    } catch (error) {
      if (!(error instanceof SunhitError)) throw error;
      warn(error.message);
      return [];
    }
  });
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
