// Outcomes as rows of the database.

import { HIT_FIELDS } from '@sunhit/analysis';
import { ALL_READERS, READERS } from '@sunhit/bindings/internal';
import type { Outcome } from '../scan/outcome.js';
import { counted } from '../terminal.js';
import type { Connection } from './connection.js';
import { FILE_COLUMNS, HIT_COLUMNS, rowOfHit } from './schema.js';

function insertRows(table: string, columns: string): string {
  const values = columns.split(',').map((_, i) => `value->>${i}`);
  return `INSERT OR REPLACE INTO ${table} (${columns}) SELECT ${values} FROM json_each(?)`;
}

const INSERT_FILES = insertRows('files', FILE_COLUMNS);
const INSERT_HITS = insertRows('file_hits', HIT_COLUMNS);
const FILE_AT = HIT_FIELDS.indexOf('file');

/** Where a file stands in the database. */
export interface Place {
  path: string;
  /** The archive on disk that holds it. */
  archive: string | null;
  version: string | null;
  /** Of an archive whose members have their rows already: how many failed, and how many an older reader scanned. */
  earlier?: { failed: number; older: number };
}

/** Gathers rows, to insert them with two statements. */
export class Rows {
  private readonly files: unknown[][] = [];
  private readonly hits: unknown[][] = [];
  private readonly scannedMs = Date.now();

  /** Adds a file and its members. */
  add(outcome: Outcome, { path, archive, version, earlier }: Place): void {
    const { members = [], modifiedMs, format } = outcome;
    // An archive is done only when all its files are.
    const failed = (earlier?.failed ?? 0) + members.filter(({ status }) => status === 'error').length;
    const [status, reason] = failed
      ? ['error', outcome.reason ?? `${counted(failed, 'file')} in it failed`]
      : [outcome.status, outcome.reason];
    this.files.push([
      path,
      archive,
      outcome.size,
      modifiedMs && Math.floor(modifiedMs),
      outcome.radar,
      status,
      reason,
      outcome.hits.length,
      version,
      earlier?.older ? null : (READERS.get(format ?? '') ?? ALL_READERS),
      outcome.siblings ?? null,
      this.scannedMs,
    ]);
    for (const hit of outcome.hits) this.hits.push(rowOfHit(hit).with(FILE_AT, path));
    for (const member of members) {
      const place = {
        path: path + member.path.slice(outcome.path.length),
        archive: archive ?? path,
        version: null,
      };
      this.add({ ...member, members: [] }, place);
    }
  }

  insertInto(connection: Connection): void {
    if (this.files.length > 0) connection.run(INSERT_FILES, JSON.stringify(this.files));
    if (this.hits.length > 0) connection.run(INSERT_HITS, JSON.stringify(this.hits));
  }
}
