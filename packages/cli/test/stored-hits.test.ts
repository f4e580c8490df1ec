// Reading, settings, transactions and the record of shards, without starting the command.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolders } from '../../../test/support.js';
import { Connection } from '../src/db/connection.js';
import { checkSource, mergeInto, shardGaps } from '../src/db/merge.js';
import { HitDatabase } from '../src/db/read.js';
import { HIT_COLUMNS } from '../src/db/schema.js';
import { adoptSettings, storedSettings } from '../src/db/settings.js';
import { sampleDatabase } from './archive.js';

const scratch = scratchFolders();
const ORIGINAL = sampleDatabase(join(scratch(), 'hits.db'), 2);
const [FIRST, SECOND] = ['2024-03-02T06:20:18.972Z', '2024-03-02T06:20:19.028Z'];

/** A copy of the sample database, changed by `sql`. */
function sample(sql = '') {
  const path = join(scratch(), 'hits.db');
  copyFileSync(ORIGINAL, path);
  const database = new Database(path);
  database.exec(`PRAGMA synchronous = OFF; ${sql}`);
  database.close();
  return path;
}

function writable(path) {
  const connection = new Connection(path, 'write');
  onTestFinished(() => connection.close());
  return connection;
}

test('pages hold every hit once and in order, also where hits at a page’s end share their time', () => {
  const columns = HIT_COLUMNS.replace(/\btime\b/, `printf('2025-%05d', i / 3)`).replace(/\bazimuth\b/, 'i');
  const database = new HitDatabase(
    sample(`WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 5099)
      INSERT INTO file_hits (${HIT_COLUMNS}) SELECT ${columns} FROM n, file_hits WHERE time = '${FIRST}'`),
  );
  const pages = [...database.hits('sim001')];
  expect(pages).toHaveLength(2);
  const azimuths = pages.flat().map(({ azimuth }) => azimuth);
  expect(azimuths).toEqual([101.5, 102.5, ...Array(5100).keys()]);
});

test('a range of time has its start, and not its end', () => {
  const database = new HitDatabase(sample());
  const times = (from, to) => [...database.hits('sim001', { from, to })].flat().map(({ time }) => time);
  expect([times(FIRST, SECOND), times(SECOND, '2025'), times('2023', FIRST)]).toEqual([
    [FIRST],
    [SECOND],
    [],
  ]);
  const before = [FIRST, SECOND, '2025'].map((time) => database.lastHitBefore('sim001', time));
  expect(before).toEqual([null, FIRST, SECOND]);
});

test('radars are those with hits, and misses those that this version knows', () => {
  const database = new HitDatabase(
    sample(`UPDATE file_hits SET radar = 'a' WHERE time = '${SECOND}';
      INSERT INTO files (path, radar, outcome, reason, hits) VALUES
      ('1', 'b', 'none', 'night', 0), ('2', 'b', 'none', 'night', 0), ('3', 'c', 'none', 'novel', 0), ('4', 'd', 'error', 'night', 0)`),
  );
  expect([database.radars(), database.misses()]).toEqual([['a', 'sim001'], [['b', 'night']]]);
});

test('a transaction that fails leaves nothing, and the next one works', () => {
  const connection = writable(sample());
  const remove = (time) => connection.run('DELETE FROM file_hits WHERE time = ?', time);
  const failing = () => {
    remove(FIRST);
    connection.exec('SELECT * FROM absent');
  };
  expect(() => connection.transaction(failing)).toThrow('no such table');
  connection.transaction(() => remove(SECOND));
  expect(connection.json('SELECT json_group_array(time) FROM file_hits')).toEqual([FIRST]);
});

test.each([
  ['PRAGMA user_version = 3', 'written by a newer sunhit'],
  ['PRAGMA application_id = 7', 'not a sunhit database'],
  ['PRAGMA application_id = 7; PRAGMA user_version = 3', 'not a sunhit database'],
])('after %s, a database is refused and stays as it is', (sql, message) => {
  const path = sample(sql);
  const before = readFileSync(path);
  for (const mode of ['read', 'write']) expect(() => new Connection(path, mode)).toThrow(message);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test('a sealed database is one file, whose copy has all that was written', () => {
  const [path, copy] = [sample(), join(scratch(), 'copy.db')];
  const connection = new Connection(path, 'write');
  connection.run(`UPDATE file_hits SET radar = 'renamed'`);
  connection.seal();
  copyFileSync(path, copy);
  expect([readdirSync(dirname(path)), new HitDatabase(copy).radars()]).toEqual([['hits.db'], ['renamed']]);
});

test('an empty file becomes a database, but a file with any other content does not', () => {
  const path = join(scratch(), 'hits.db');
  for (const text of ['x', 'SQLite format 3\0', 'text '.repeat(100)]) {
    writeFileSync(path, text);
    expect(() => new Connection(path, 'write')).toThrow('not a sunhit database');
  }
  writeFileSync(path, '');
  expect(writable(path).format).toBe(2);
});

const [A, B, RENAMED] = [{ name: 'a' }, { name: 'b' }, { name: 'c', ids: ['a'] }];

test.each([
  ['scan', [A], [A, B], [], [A, B]],
  ['scan', [A], [RENAMED], [], [RENAMED]],
  ['scan', [A, B], [A], ['[[radar]] entries for b'], [A, B]],
  ['merge', [A], [A, B], [], [A, B]],
  ['merge', [A, B], [A], [], [A, B]],
  ['merge', [A], [B], ['[[radar]] entries for a'], [A]],
])('in a %s, stored entries %j meet %j', (use, stored, given, differences, kept) => {
  const connection = writable(
    sample(`UPDATE settings SET value = '${JSON.stringify(stored)}' WHERE name = 'radar'`),
  );
  expect(adoptSettings(connection, { radar: JSON.stringify(given) }, use)).toEqual(differences);
  expect(JSON.parse(storedSettings(connection).radar)).toEqual(kept);
});

test('a threshold may be new, and may change only while no file is stored', () => {
  const connection = writable(sample());
  const wider = { radar: '[]', 'detection.searchWindow': '6' };
  expect(adoptSettings(connection, { radar: '[]', 'detection.novel': '1' })).toEqual([]);
  expect(adoptSettings(connection, wider)).toEqual(['detection.searchWindow = 5, not 6']);
  expect(storedSettings(connection)).toMatchObject({ 'detection.novel': '1', 'detection.searchWindow': '5' });
  connection.exec('DELETE FROM files');
  expect(adoptSettings(connection, wider)).toEqual([]);
  expect(storedSettings(connection)).toMatchObject(wider);
});

test('a merge that is refused takes nothing, and the latest word on each shard counts', () => {
  const target = writable(join(scratch(), 'all.db'));
  const merge = (shards, sql = '') => {
    const path = sample(`DELETE FROM shards; INSERT INTO shards VALUES ${shards}; ${sql}`);
    mergeInto(target, path, checkSource(path));
    return shardGaps(target);
  };
  const gaps = ['shard 2/3 is unfinished', 'shard 3/3 is missing'];
  expect(merge('(1, 3, 1, 10), (2, 3, 0, 10)')).toEqual(gaps);
  const wider = `UPDATE settings SET value = '6' WHERE name = 'detection.searchWindow'`;
  expect(() => merge('(3, 3, 1, 10)', wider)).toThrow('detection.searchWindow = 5, not 6');
  expect(merge('(1, 3, 0, 9), (2, 3, 1, 9)')).toEqual(gaps);
  expect(merge('(1, 3, 0, 11), (2, 3, 1, 10), (3, 3, 1, 1)')).toEqual(['shard 1/3 is unfinished']);
});
