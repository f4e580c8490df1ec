import { join, resolve, sep } from 'node:path';
import type { Hit } from '@sunhit/analysis';
import { isUrl } from '@sunhit/bindings/internal';
import type { Shard } from '../arguments.js';
import type { Config } from '../config/config.js';
import type { Found, Stamped } from '../files/found.js';
import { type Outcome, outcomeOf } from '../scan/outcome.js';
import type { Sites } from '../scan/sites.js';
import { Failure, note } from '../terminal.js';
import { Connection } from './connection.js';
import { type Done, findDone, isSameStamp, membersToRedo, olderMembers, undoneMembers } from './done.js';
import { HitDatabase } from './read.js';
import { Rows } from './rows.js';
import { forgetFiles } from './schema.js';
import { adoptSettings, settingsOf, storedSettings } from './settings.js';

const FORGET = forgetFiles('SELECT value FROM json_each(?1)');
const UNFINISHED = 'its scan has not reached its end';
/** An index skip-scan: one hit of each radar. */
const SITES = `
  WITH RECURSIVE radars(name) AS (
    SELECT min(radar) FROM file_hits
    UNION ALL SELECT (SELECT min(radar) FROM file_hits WHERE radar > name) FROM radars WHERE name NOT NULL
  )
  SELECT json_group_array(json((SELECT json_array(radar, latitude, longitude) FROM file_hits WHERE radar = name LIMIT 1)))
  FROM radars WHERE name NOT NULL`;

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
        const [earlier, settings] = [storedSettings(this.connection).radar, settingsOf(config)];
        const differences = adoptSettings(this.connection, settings);
        if (differences.length > 0) {
          const cure = 'Give the same --config as before, or a new --db';
          throw new Failure(`${path} was scanned with ${differences.join(' and ')}. ${cure}.`);
        }
        if (earlier !== undefined && earlier !== settings.radar)
          note(
            'The [[radar]] entries have changed. Give fit, check and report this --config too, and they apply to the earlier hits.',
          );
        this.markShard(false);
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** For each file, undefined if it is yet to do. */
  done(batch: Found[]): (Done | undefined)[] {
    return findDone(
      this.connection,
      batch,
      batch.map(({ path }) => this.absolute(path)),
    );
  }

  /**
   * Marks an archive as begun, and keeps what its members gave if it has not changed since.
   * @returns What picks the members that are yet to do, and how many of the others an older reader scanned.
   */
  beginArchive(archive: Stamped, isRescan: boolean): { pick(members: Found[]): Found[]; older: number } {
    const { connection } = this;
    const path = this.absolute(archive.path);
    const [size, modifiedMs] = JSON.parse(
      (connection.value('SELECT json_array(size, modifiedMs) FROM files WHERE path = ?', path) as string) ??
        '[]',
    );
    const isResumed = isSameStamp(archive, size, modifiedMs);
    const forgotten = isResumed ? membersToRedo(isRescan) : 'SELECT path FROM files WHERE archive = ?1';
    const rows = new Rows();
    const begun = {
      ...outcomeOf(path, 'error', UNFINISHED),
      size: archive.size,
      modifiedMs: archive.modifiedMs,
    };
    rows.add(begun, { path, archive: null, version: null });
    connection.transaction(() => {
      connection.run(`DELETE FROM file_hits WHERE file IN (${forgotten})`, path);
      connection.run(`DELETE FROM files WHERE path IN (${forgotten})`, path);
      rows.insertInto(connection);
    });
    const pick = (members: Found[]): Found[] =>
      isResumed
        ? undoneMembers(
            connection,
            members,
            members.map((member) => this.pathOf(member)),
          )
        : members;
    return { pick, older: isResumed ? olderMembers(connection, path) : 0 };
  }

  /** Outcomes and hits commit together, in place of whatever those files gave before. */
  record(outcomes: Outcome[], batch: Found[]): void {
    const replaced: string[] = [];
    const rows = new Rows();
    for (const [i, outcome] of outcomes.entries()) {
      const { member } = batch[i];
      const path = this.pathOf(batch[i]);
      if (member) {
        const archive = this.absolute(member.archive.path);
        rows.add(outcome, { path, archive, version: String(member.entry.offset) });
      } else if (outcome.isExpanded) {
        const failed = this.connection.value(
          `SELECT count(*) FROM files WHERE archive = ? AND outcome = 'error'`,
          path,
        );
        const earlier = { failed: failed as number, older: olderMembers(this.connection, path) };
        rows.add(outcome, { path, archive: null, version: null, earlier });
      } else if (outcome.size !== null || !(batch[i].isCutOff || this.wasRead(path))) {
        replaced.push(path);
        rows.add(outcome, { path, archive: null, version: outcome.version ?? null });
      }
    }
    this.connection.transaction(() => {
      const list = JSON.stringify(replaced);
      if (replaced.length > 0) for (const sql of FORGET) this.connection.run(sql, list);
      rows.insertInto(this.connection);
    });
  }

  /** Adds the radars of earlier runs. */
  addSitesTo(sites: Sites): void {
    for (const [radar, latitude, longitude] of this.connection.json<[string, number | null, number | null][]>(
      SITES,
    ))
      sites.add(radar, { latitude, longitude });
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

  /** A file that cannot be opened now keeps what it gave before: the fault may be the disk's or the network's. */
  wasRead(path: string): boolean {
    return Boolean(this.connection.value('SELECT 1 FROM files WHERE path = ? AND size NOT NULL', path));
  }

  /** A member's name is a label, in which ".." means nothing. */
  private pathOf({ path, member }: Found): string {
    return member
      ? this.absolute(member.archive.path) + path.slice(member.archive.path.length)
      : this.absolute(path);
  }

  /** Paths are stored whole, so that a rerun from another folder knows them. Most share their folder with the last. */
  private absolute(path: string): string {
    const cut = path.lastIndexOf(sep) + 1;
    const given = path.slice(0, cut);
    if (given !== this.folder.given)
      this.folder = { given, absolute: isUrl(path) ? given : join(resolve(given), sep) };
    return this.folder.absolute + path.slice(cut);
  }
}
