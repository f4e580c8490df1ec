import { statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { HIT_FIELDS, type Hit } from '@sunhit/analysis';
import type { Shard } from '../arguments.js';
import type { Config } from '../config/config.js';
import type { Found } from '../files/walk.js';
import type { Outcome } from '../scan/outcome.js';
import { counted, Failure } from '../terminal.js';
import { Connection } from './connection.js';
import { HitDatabase } from './read.js';
import { FILE_COLUMNS, forgetFiles, HIT_COLUMNS, rowOfHit } from './schema.js';
import { adoptSettings, settingsOf } from './settings.js';

function insertRows(table: string, columns: string): string {
  const values = columns.split(',').map((_, i) => `value->>${i}`);
  return `INSERT OR REPLACE INTO ${table} (${columns}) SELECT ${values} FROM json_each(?)`;
}

const INSERT_FILES = insertRows('files', FILE_COLUMNS);
const INSERT_HITS = insertRows('file_hits', HIT_COLUMNS);
const FORGET = forgetFiles('SELECT value FROM json_each(?1)');
const FIND_DONE = `
  SELECT json_group_array(json_array(given.key, size, modifiedMs))
  FROM json_each(?) AS given CROSS JOIN files ON files.path = given.value WHERE outcome <> 'error'`;
const FILE_AT = HIT_FIELDS.indexOf('file');

function isUnchanged(path: string, size: number, modifiedMs: number): boolean {
  try {
    const stats = statSync(path);
    return stats.size === size && Math.floor(stats.mtimeMs) === modifiedMs;
  } catch {
    return false;
  }
}

/** The record that a scan keeps: which files are done, and their hits. */
export class ScanLog {
  private readonly connection: Connection;
  private readonly shard: Shard | undefined;
  private folder = { given: '\0', absolute: '' };

  constructor(path: string, config: Config, shard: Shard | undefined) {
    this.connection = new Connection(path, 'write');
    this.shard = shard;
    try {
      this.connection.transaction(() => {
        const differences = adoptSettings(this.connection, settingsOf(config));
        if (differences.length === 0) return this.markShard(false);
        throw new Failure(
          `${path} was scanned with ${differences.join(' and ')}. Give the same --config as before, or a new --db. ` +
            'New [[radar]] entries need no new scan: fit, check and report apply them to stored hits.',
        );
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The files that are new, have changed, or failed before. */
  undone(batch: Found[]): Found[] {
    const paths = JSON.stringify(batch.map(({ path }) => this.absolute(path)));
    const isDone: boolean[] = [];
    for (const [i, size, modifiedMs] of this.connection.json<number[][]>(FIND_DONE, paths)) {
      isDone[i] = isUnchanged(batch[i].path, size, modifiedMs);
    }
    return batch.filter((_, i) => !isDone[i]);
  }

  /** Outcomes and hits commit together, in place of whatever those files gave before. */
  record(outcomes: Outcome[]): void {
    const paths: string[] = [];
    const files: unknown[][] = [];
    const hits: unknown[][] = [];
    const add = (outcome: Outcome, path: string, archive: string | null): void => {
      // An archive is done only when all its files are.
      const failed = outcome.members?.filter(({ status }) => status === 'error').length;
      const [status, reason] = failed
        ? ['error', outcome.reason ?? `${counted(failed, 'file')} in it failed`]
        : [outcome.status, outcome.reason];
      files.push([
        path,
        archive,
        outcome.size,
        outcome.modifiedMs && Math.floor(outcome.modifiedMs),
        outcome.radar,
        status,
        reason,
        outcome.hits.length,
      ]);
      for (const hit of outcome.hits) hits.push(rowOfHit(hit).with(FILE_AT, path));
    };
    for (const outcome of outcomes) {
      const path = this.absolute(outcome.path);
      // A file that cannot be opened now keeps what it gave before: the fault may be the disk's or the network's.
      if (
        outcome.size === null &&
        this.connection.value('SELECT 1 FROM files WHERE path = ? AND size NOT NULL', path)
      )
        continue;
      paths.push(path);
      add(outcome, path, null);
      for (const member of outcome.members ?? [])
        add(member, path + member.path.slice(outcome.path.length), path);
    }
    this.connection.transaction(() => {
      const list = JSON.stringify(paths);
      for (const sql of FORGET) this.connection.run(sql, list);
      this.connection.run(INSERT_FILES, JSON.stringify(files));
      if (hits.length > 0) this.connection.run(INSERT_HITS, JSON.stringify(hits));
    });
  }

  /** All hits stored so far, by radar and time. */
  *pages(): Generator<Hit[]> {
    const database = new HitDatabase(this.connection);
    for (const radar of database.radars()) yield* database.hits(radar);
  }

  /** Tells `merge` whether this shard's scan ran to its end. */
  markShard(isFinished: boolean): void {
    if (!this.shard) return;
    this.connection.run(
      'INSERT OR REPLACE INTO shards VALUES (?, ?, ?, ?)',
      this.shard.number,
      this.shard.count,
      Number(isFinished),
      Date.now(),
    );
  }

  close(): void {
    this.connection.seal();
  }

  /** Paths are stored whole, so that a rerun from another folder knows them. Most share their folder with the last. */
  private absolute(path: string): string {
    const cut = path.lastIndexOf(sep) + 1;
    const given = path.slice(0, cut);
    if (given !== this.folder.given) this.folder = { given, absolute: join(resolve(given), sep) };
    return this.folder.absolute + path.slice(cut);
  }
}
