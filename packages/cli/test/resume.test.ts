// What a scan makes of a database that an older sunhit, other settings or a killed run left.
import { copyFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import Database from 'libsql';
import { beforeAll, expect, test } from 'vitest';
import { filesIn, must, scratchFolders, sunhit } from '../../../test/support.js';
import { query, scanHits, simulateDay } from './archive.js';

const scratch = scratchFolders();
const newDatabase = () => join(scratch(), 'hits.db');
const scan = (path, database, ...flags) => sunhit(['scan', path, '--db', database, ...flags]);
const rows = (database) => [
  query(database, 'SELECT path, archive, size, outcome, reason, hits, reader FROM files'),
  query(database, 'SELECT * FROM file_hits'),
];
let [day, tar, sunny] = ['', '', ''];
let hits = [];

function alter(path, sql) {
  const database = new Database(path);
  database.exec(sql);
  database.close();
}

/** As the release of format 1 would have left it, with other hits than today's. */
function makeFormat1(database) {
  const dropped = Object.entries({
    file_hits: ['timeErrorS', 'radomeLossDb'],
    files: ['version', 'reader', 'siblings', 'scannedMs'],
  }).flatMap(([table, columns]) => columns.map((column) => `ALTER TABLE ${table} DROP COLUMN ${column};`));
  alter(
    database,
    `${dropped.join('')} DELETE FROM settings WHERE name LIKE 'detection.floor%';
     UPDATE file_hits SET azimuth = azimuth + 1.07; PRAGMA user_version = 1`,
  );
}

beforeAll(() => {
  day = simulateDay(scratch);
  hits = scanHits([day]).hits;
  sunny = hits[0].file;
  tar = join(scratch(), 'day.tar');
  // The padding makes it large enough to be read member by member.
  must('bash', ['-ec', 'head -c 9M /dev/zero > $0.pad; tar cf $0 * -C $(dirname $0) day.tar.pad', tar], {
    cwd: day,
  });
});

test('a large tar gives the hits of its files, in their order, for any number of jobs', () => {
  const expected = hits.map((hit) => ({ ...hit, file: join(tar, basename(hit.file)) }));
  for (const jobs of ['1', '3']) expect(scanHits([tar, '--jobs', jobs]).hits).toEqual(expected);
});

test('an unfinished tar goes on with the files that it lacks; a changed one starts again', () => {
  const database = newDatabase();
  scan(tar, database);
  const clean = rows(database);
  const rest = `'${join(tar, basename(filesIn(day).at(-5)))}'`;
  alter(
    database,
    `DELETE FROM files WHERE path >= ${rest}; DELETE FROM file_hits WHERE file >= ${rest};
     UPDATE files SET outcome = 'error' WHERE archive IS NULL OR path = '${join(tar, basename(sunny))}'`,
  );
  expect(scan(tar, database).stderr).toMatch(/^6 files scanned/);
  expect(rows(database)).toEqual(clean);
  expect(scan(tar, database).stderr).toMatch(/^0 files scanned, 0 hits; 1 file already/);
  alter(database, 'UPDATE files SET modifiedMs = 0; UPDATE file_hits SET azimuth = azimuth + 1');
  expect(scan(tar, database).stderr).toContain(`${filesIn(day).length} files scanned`);
  expect(rows(database)).toEqual(clean);
});

test('a database of format 1 resumes, retries what was passed over, and --rescan redoes the rest', () => {
  const [folder, database] = [scratch(), newDatabase()];
  for (const name of ['a.h5', 'b.h5', 'c.h5']) copyFileSync(sunny, join(folder, name));
  must('bash', ['-ec', 'tar cf small.tar c.h5; tar cf unread.tar --remove-files c.h5; ln $0 .', tar], {
    cwd: folder,
  });
  scan(folder, database);
  const clean = rows(database);
  const unread = `'${join(folder, 'b.h5')}', '${join(folder, 'unread.tar/c.h5')}'`;
  alter(
    database,
    `UPDATE files SET outcome = 'other' WHERE path IN (${unread}); DELETE FROM file_hits WHERE file IN (${unread})`,
  );
  makeFormat1(database);
  const older = `An older reader scanned ${filesIn(day).length + 2} files`;
  expect(scan(folder, database)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(`^2 files scanned[^]*${older}`),
  });
  expect(scan(folder, database).stderr).toMatch(new RegExp(`^0 files scanned[^]*${older}`));
  expect(scan(folder, database, '--rescan').stderr).toMatch(
    new RegExp(`^${filesIn(day).length + 2} files scanned`),
  );
  expect(rows(database)).toEqual(clean);
  expect(scan(folder, database, '--rescan').stderr).toBe(
    '0 files scanned, 0 hits; 5 files already in the database.\n',
  );
});

test('a new [[radar]] entry does not stop a scan, but a forgotten one does', () => {
  const [database, config] = [newDatabase(), join(scratch(), 'c.toml')];
  scan(sunny, database);
  writeFileSync(config, '[[radar]]\nname = "home"\nids = ["sim001"]');
  expect(scan(day, database, '--config', config)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('entries have changed'),
  });
  expect(scan(day, database, '--config', config).stderr).not.toContain('entries have changed');
  expect(scan(day, database)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('[[radar]] entries for home'),
  });
});

test('two names at one site get a hint, also when one is from an earlier run', () => {
  const database = newDatabase();
  scan(sunny, database);
  alter(database, "UPDATE file_hits SET radar = '02918'");
  expect(scan(day, database).stderr).toContain('name = "sim001" and ids = ["02918"]');
});

test('inspect opens an archive, or one file in it', () => {
  const one = sunhit(['inspect', join(tar, basename(sunny))]);
  expect([one.status, one.stdout.replace(tar, day)]).toEqual([0, sunhit(['inspect', sunny]).stdout]);
  expect(sunhit(['inspect', tar]).stdout.match(/: radar sim001/g)).toHaveLength(filesIn(day).length);
  expect(sunhit(['inspect', join(tar, 'absent.h5')])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file in'),
  });
});
