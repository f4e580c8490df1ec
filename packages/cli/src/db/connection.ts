import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf, SunhitError } from '@sunhit/analysis';
import type Database from 'libsql';
import { loadDriver } from './driver.js';
import { checkHeader, checkVersion, foreign } from './header.js';
import { untilSteady, type View, viewOf } from './read-only.js';
import { APPLICATION_ID, migrationFrom, SCHEMA_VERSION } from './schema.js';

const BUSY_TIMEOUT_MS = 60_000;

function explain(path: string, error: unknown): SunhitError {
  if (error instanceof SunhitError) return error;
  const message = messageOf(error);
  if (/disk is full|disk I\/O/.test(message)) {
    const advice =
      'The database holds all that was committed before; free some space and run the same command again';
    return new SunhitError(
      'unreadable-file',
      `${path}: cannot write, probably because the disk is full (${message}). ${advice}.`,
    );
  }
  if (/locked|busy/.test(message))
    return new SunhitError('unreadable-file', `${path}: another program keeps the database locked`);
  return new SunhitError('damaged-file', `${path}: ${message}`);
}

/**
 * A sunhit database. Rows cross to and from SQLite as one JSON text for many, because the driver's
 * cost per value is several times that of JSON.
 */
export class Connection {
  readonly path: string;
  private database!: Database.Database;
  /** What a reader sees. */
  private view: View | undefined;
  private readonly statements = new Map<string, Database.Statement>();

  /**
   * @param mode `read` changes no file and leaves none behind. `write` makes or migrates the database.
   * @throws SunhitError if the file is no sunhit database, is of a newer format, or SQLite is missing.
   */
  constructor(path: string, mode: 'read' | 'write') {
    this.path = path;
    if (mode === 'read' || existsSync(path)) checkHeader(path);
    if (mode === 'read') {
      this.openView();
      this.checkIdentity();
      return;
    }
    const Driver = loadDriver(path);
    this.database = this.guard(() => {
      mkdirSync(dirname(resolve(path)), { recursive: true });
      // An absolute path, which the driver cannot take for a URL.
      return new Driver(resolve(path));
    });
    this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    if (this.value('SELECT count(*) FROM sqlite_schema') !== 0) this.checkIdentity();
    // With a write-ahead log, readers and the writer do not wait for each other, and a crash loses no commit.
    this.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
    this.transaction(() => this.format < SCHEMA_VERSION && this.exec(migrationFrom(this.format)));
  }

  /** The version of the database's format. */
  get format(): number {
    return this.value('PRAGMA user_version') as number;
  }

  exec(sql: string): void {
    this.guard(() => this.database.exec(sql));
  }

  run(sql: string, ...parameters: unknown[]): void {
    this.guard(() => this.statement(sql).run(parameters));
  }

  /** The first column of the first row. */
  value(sql: string, ...parameters: unknown[]): unknown {
    let value: unknown;
    untilSteady(this.path, () => {
      if (this.view?.hasChanged()) this.openView();
      try {
        value = this.guard(() => (this.statement(sql, true).all(parameters) as unknown[][])[0]?.[0]);
      } catch (error) {
        if (!this.view?.hasChanged()) throw error;
      }
      return !this.view?.hasChanged();
    });
    return value;
  }

  /** For a query whose one value is JSON. */
  json<Value>(sql: string, ...parameters: unknown[]): Value {
    return JSON.parse(this.value(sql, ...parameters) as string);
  }

  transaction(work: () => void): void {
    this.exec('BEGIN IMMEDIATE');
    try {
      work();
      this.exec('COMMIT');
    } catch (error) {
      // After a full disk, SQLite has rolled back by itself.
      if (this.database.inTransaction) this.exec('ROLLBACK');
      throw error;
    }
  }

  /** After writing: folds the log in, so that the database is one file that can be copied or read from anywhere. */
  seal(): void {
    try {
      this.exec('PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE');
    } catch {
      // A reader has it open, or the disk is full. The log stays, and is as good.
    }
    this.close();
  }

  close(): void {
    this.database.close();
  }

  private openView(): void {
    const Driver = loadDriver(this.path);
    this.database?.close();
    this.statements.clear();
    const view = this.guard(() => viewOf(this.path));
    this.view = view;
    try {
      this.database = this.guard(() => new Driver(view.uri));
      this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; PRAGMA query_only = ON`);
      // The first read opens the log.
      this.exec('BEGIN; SELECT count(*) FROM sqlite_schema; COMMIT');
    } catch (error) {
      if (!view.hasChanged()) throw error;
    } finally {
      view.release();
    }
  }

  private checkIdentity(): void {
    if (this.value('PRAGMA application_id') !== APPLICATION_ID) throw foreign(this.path);
    checkVersion(this.path, this.format);
  }

  private statement(sql: string, isQuery = false): Database.Statement {
    let statement = this.statements.get(sql);
    if (!statement) {
      statement = this.database.prepare(sql);
      if (isQuery) statement.raw();
      this.statements.set(sql, statement);
    }
    return statement;
  }

  private guard<Result>(call: () => Result): Result {
    try {
      return call();
    } catch (error) {
      throw explain(this.path, error);
    }
  }
}
