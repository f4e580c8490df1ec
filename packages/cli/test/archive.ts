import { cpSync, linkSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'libsql';
import { expect } from 'vitest';
import { filesIn, jsonLines, sunhit } from '../../../test/support.js';

/** A day of one simulated radar's low-sun volumes, alone in a folder. */
export function simulateDay(scratch) {
  const [out, folder] = [scratch(), scratch()];
  expect(sunhit(['simulate', '--out', out, '--radars', '1', '--days', '1']).status).toBe(0);
  cpSync(join(out, 'sim001/20240301'), folder, { recursive: true });
  return folder;
}

/** The same files under many names. */
export function multiply(source, folder, copies) {
  for (let copy = 0; copy < copies; copy++) {
    mkdirSync(join(folder, `copy${copy}`));
    for (const file of filesIn(source)) linkSync(file, join(folder, `copy${copy}`, basename(file)));
  }
  return folder;
}

export function scanHits(args, options = {}) {
  const result = sunhit(['scan', ...args, '--format', 'jsonl'], options);
  return { ...result, hits: jsonLines(result.stdout) };
}

export function unnamed(hits) {
  return hits.map(({ file: _, ...hit }) => hit);
}

/** As a user's own program would. */
export function query(path, sql) {
  const database = new Database(path);
  database.exec('PRAGMA busy_timeout = 10000');
  const rows = database.prepare(sql).all();
  database.close();
  return rows;
}

/** All but the time of the scan. */
export function contents(path) {
  return ['files', 'file_hits', 'settings'].map((table) =>
    query(path, `SELECT * FROM ${table}`).map(({ scannedMs: _, ...row }) => row),
  );
}

/** The sample of a format, changed by `sql`. */
export function sampleDatabase(path, format, sql = '') {
  const database = new Database(path);
  database.exec(readFileSync(join(import.meta.dirname, `format-${format}.sql`), 'utf8') + sql);
  database.close();
  return path;
}
