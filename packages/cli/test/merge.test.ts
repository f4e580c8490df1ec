import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolders, sunhit } from '../../../test/support.js';
import { isInShard } from '../src/files/shard.js';
import { query, sampleDatabase } from './archive.js';

const scratch = scratchFolders();
const sample = (format, sql = '') => sampleDatabase(join(scratch(), 'hits.db'), format, sql);

function merged(sources) {
  const target = join(scratch(), 'all.db');
  expect(sunhit(['merge', ...sources, '--db', target]).status).toBe(0);
  return target;
}

/** The file /archive/b.h5, with a hit whose power tells the copies apart. */
function copy(power, { modifiedMs = 100, outcome = 'hits', scannedMs = 500, format = 2 }) {
  const rest = format === 2 ? `, scannedMs = ${scannedMs}` : '';
  return sample(
    format,
    `UPDATE files SET path = '/archive/b.h5', modifiedMs = ${modifiedMs}, outcome = '${outcome}'${rest};
     DELETE FROM file_hits WHERE azimuth > 102; UPDATE file_hits SET file = '/archive/b.h5', power = ${power}, azimuth = ${-power}`,
  );
}

test.each([
  [
    'the newer file, however it fared and whenever it was scanned',
    { modifiedMs: 101, outcome: 'error', scannedMs: 1 },
    {},
  ],
  ['a success before a later failure', {}, { outcome: 'error', scannedMs: 900 }],
  ['the later scan of the same file', { scannedMs: 501 }, {}],
  ['a scan of this format before one of format 1', {}, { format: 1 }],
  ['the newer file, also of format 1', { format: 1, modifiedMs: 101 }, {}],
])('a merge keeps %s', (_, winner, loser) => {
  const sources = [copy(-101, winner), copy(-102, loser)];
  for (const order of [sources, sources.toReversed()])
    expect(query(merged(order), 'SELECT power FROM file_hits')).toEqual([{ power: -101 }]);
});

test('a merge takes both formats, with every column', () => {
  const sources = [sample(1), sample(2, `UPDATE files SET version = 'v', siblings = 's'`)];
  const target = merged(sources);
  for (const table of ['files', 'file_hits']) {
    const rows = (path) => query(path, `SELECT * FROM ${table}`);
    expect(rows(target)).toMatchObject(sources.flatMap(rows));
  }
});

test('the members of an archive are replaced with it', () => {
  const withMember = (name, modifiedMs) =>
    sample(
      2,
      `UPDATE files SET path = '/a.tar/${name}', archive = '/a.tar'; UPDATE file_hits SET file = '/a.tar/${name}';
       INSERT INTO files (path, modifiedMs, outcome, hits) VALUES ('/a.tar', ${modifiedMs}, 'archive', 0)`,
    );
  const target = merged([withMember('old', 1), withMember('new', 2)]);
  expect(query(target, 'SELECT path FROM files UNION SELECT file FROM file_hits')).toEqual([
    { path: '/a.tar' },
    { path: '/a.tar/new' },
  ]);
});

/** Each path with its shard of 3 and of 1000 in release 0.1.0. If they changed, a resumed shard would miss files. */
const SHARDS = [
  ['a.h5', 2, 19],
  ['b.h5', 2, 668],
  ['c.h5', 3, 1],
  ['d.h5', 1, 806],
  ['2024/03/fianj_202403011200.h5', 2, 711],
  ['Bålsta/x.h5', 1, 563],
  ['e.tar', 1, 263],
];

test.each(SHARDS)('the hash of %s stays as it was released', (path, _, number) => {
  expect([number, number + 1].map((each) => isInShard(path, { number: each, count: 1000 }))).toEqual([
    true,
    false,
  ]);
});

test('a shard has the files that it had when released, wherever the folder lies', () => {
  const [folder, database] = [scratch(), join(scratch(), 'shard.db')];
  for (const [path] of SHARDS) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), 'text');
  }
  sunhit(['scan', folder, '--db', database, '--shard', '2/3', '--jobs', '1']);
  expect(query(database, 'SELECT path FROM files').map(({ path }) => basename(path))).toEqual([
    'fianj_202403011200.h5',
    'a.h5',
    'b.h5',
  ]);
});
