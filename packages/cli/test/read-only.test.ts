// Databases as inputs: nothing in their folder changes, and yet every committed hit is seen.
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { filesIn, jsonLines, ROOT, run, scratchFolders, sunhit, sunhitJson } from '../../../test/support.js';
import { HitDatabase } from '../src/db/read.js';
import { query, sampleDatabase } from './archive.js';

const scratch = scratchFolders();
const ADD_HIT = `CREATE TEMP TABLE copy AS SELECT * FROM file_hits LIMIT 1; UPDATE copy SET azimuth = 77; INSERT INTO file_hits SELECT * FROM copy`;
/** Characters that mean something in a URI. */
const newPath = () => join(scratch(), 'a b?mode=rw#%41.db');

/** Open for writing, with a third hit in its log alone. */
function running(format = 2) {
  const path = sampleDatabase(newPath(), format);
  const writer = new Database(path);
  onTestFinished(() => writer.close());
  writer.exec(`PRAGMA journal_mode = WAL; ${ADD_HIT}`);
  return { path, writer };
}

/** As another node sees a running scan's files: without any lock. */
function withoutLocks(endings, source = running().path) {
  const path = newPath();
  for (const ending of endings) copyFileSync(source + ending, path + ending);
  return path;
}

/** By another process, since closing a file here would drop the writer's locks. */
function stateOf(path) {
  const files = filesIn(dirname(path));
  return [run('cksum', files).stdout, [dirname(path), ...files].map((file) => statSync(file).mtimeMs)];
}

function closedInWalMode() {
  const { path, writer } = running();
  writer.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  return withoutLocks([''], path);
}

/** Its writer died within a transaction that had reached the file. */
function withHotJournal() {
  const path = sampleDatabase(newPath(), 2);
  const writer = new Database(path);
  onTestFinished(() => writer.close());
  writer.exec(
    `PRAGMA cache_size = 1; BEGIN; DELETE FROM file_hits; CREATE TABLE filler AS SELECT zeroblob(1000000)`,
  );
  return withoutLocks(['', '-journal'], path);
}

test.each([
  ['a finished database of format 1', () => sampleDatabase(newPath(), 1), 2],
  ['a database that is being written here', () => running().path, 3],
  ['a database that is being written on another node', () => withoutLocks(['', '-wal', '-shm']), 3],
  ['a database with a log and no index', () => withoutLocks(['', '-wal'], running(1).path), 3],
  ['a database that was closed in WAL mode', closedInWalMode, 3],
  ['a database with an unfinished transaction', withHotJournal, 2],
])('%s is read whole and left as it is', (_, make, hits) => {
  const [path, target, TMPDIR] = [make(), join(scratch(), 'all.db'), scratch()];
  const link = join(scratch(), 'link.db');
  symlinkSync(path, link);
  const before = stateOf(path);
  const options = { env: { ...process.env, TMPDIR } };
  expect(jsonLines(sunhit(['export', link, '--format', 'jsonl'], options).stdout)).toHaveLength(hits);
  expect(sunhitJson(['fit', path])[0].hits).toBe(hits);
  expect(sunhit(['merge', ...filesIn(dirname(path)), '--db', target], options).status).toBe(0);
  expect([query(target, 'SELECT * FROM hits').length, stateOf(path), readdirSync(TMPDIR)]).toEqual([
    hits,
    before,
    [],
  ]);
});

test('a database that is being written here needs no copy, and any other says where its copy failed', () => {
  const options = { env: { ...process.env, TMPDIR: '/no/such/folder' } };
  expect(sunhit(['export', running().path], options).status).toBe(0);
  expect(sunhit(['export', withoutLocks(['', '-wal'])], options)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Set TMPDIR'),
  });
});

test('a reader notices that a finished database has been changed', () => {
  const path = sampleDatabase(newPath(), 2);
  const reader = new HitDatabase(path);
  const count = () => [...reader.hits('sim001')].flat().length;
  expect(count()).toBe(2);
  const writer = new Database(path);
  writer.exec(`${ADD_HIT}; CREATE TABLE filler (a)`);
  writer.close();
  expect(count()).toBe(3);
});

test('without SQLite, a database is refused with the cause, and all else works', () => {
  const cwd = scratch();
  for (const name of ['bin', 'dist'])
    cpSync(join(ROOT, 'packages/cli', name), join(cwd, name), { recursive: true });
  // The package as it is installed where its binary is missing; all others are found in the folder above.
  mkdirSync(join(cwd, 'dist/node_modules/libsql'), { recursive: true });
  writeFileSync(join(cwd, 'dist/node_modules/libsql/index.js'), "require('@libsql/linux-ppc64-gnu')");
  symlinkSync(dirname(dirname(createRequire(import.meta.url).resolve('libsql'))), join(cwd, 'node_modules'));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const bare = (line) => run(process.execPath, ['bin/sunhit.cjs', ...line.split(' ')], { cwd });
  for (const line of ['simulate --out v --radars 1 --days 1', 'scan v --out hits.csv', 'fit hits.csv'])
    expect(bare(line).status, line).toBe(0);
  sampleDatabase(join(cwd, 'old.db'), 2);
  for (const line of ['scan v --db new.db', 'fit old.db', 'export old.db', 'merge old.db --db new.db'])
    expect(bare(line), line).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^sunhit: (new|old).db: databases need SQLite/),
    });
  expect(existsSync(join(cwd, 'new.db'))).toBe(false);
});
