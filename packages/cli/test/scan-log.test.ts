// What a scan's record keeps, forgets and skips, without starting the command.
import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ALL_READERS, READERS, resolveConfig } from '@sunhit/bindings/internal';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFolders } from '../../../test/support.js';
import { HitDatabase } from '../src/db/read.js';
import { ScanLog } from '../src/db/write.js';
import { outcomeOf } from '../src/scan/outcome.js';
import { query, sampleDatabase } from './archive.js';

const scratch = scratchFolders();
const [[HIT]] = new HitDatabase(sampleDatabase(join(scratch(), 'sample.db'), 2)).hits('sim001');
const CURRENT = { older: 0, siblings: null };

function openLog() {
  const path = join(scratch(), 'hits.db');
  const log = new ScanLog(path, resolveConfig({}), undefined);
  onTestFinished(() => log.close());
  const rows = (sql) => query(path, sql).map(Object.values);
  return {
    log,
    rows,
    change: (sql) => log.connection.exec(sql),
    record: (outcome, found = {}) => log.record([outcome], [{ path: outcome.path, ...found }]),
    azimuths: () => rows('SELECT azimuth FROM file_hits ORDER BY azimuth').flat(),
  };
}

function stamped(path) {
  const { size, mtimeMs } = statSync(path);
  return { path, size, modifiedMs: mtimeMs };
}

function onDisk(name = 'a.h5') {
  const path = join(scratch(), name);
  writeFileSync(path, 'four');
  utimesSync(path, 1000, 1000.0005);
  return stamped(path);
}

const outcome = (file, status, more = {}) => ({ ...outcomeOf(file.path, status, null), ...file, ...more });
const withHit = (file, azimuth) =>
  outcome(file, 'hits', { format: 'odim', radar: HIT.radar, hits: [{ ...HIT, azimuth }] });

describe('a file', () => {
  test('gives back every field of its hit, under its whole path', () => {
    const [{ log, record }, file] = [openLog(), onDisk()];
    const hit = { ...HIT, defaults: ['beamWidth', 'pulseWidthUs'] };
    record(outcome({ ...file, path: relative('.', file.path) }, 'hits', { hits: [hit] }));
    expect([...log.pages()]).toEqual([[{ ...hit, file: file.path }]]);
  });

  test('is done until its size or its time changes', () => {
    const [{ log, record }, files] = [openLog(), [onDisk(), onDisk(), onDisk()]];
    for (const file of files) record({ ...withHit(file, 1), siblings: 'b.h5' });
    utimesSync(files[0].path, 1000, 1001);
    writeFileSync(files[1].path, 'longer');
    utimesSync(files[1].path, 1000, 1000.0005);
    expect(log.done(files)).toEqual([undefined, undefined, { older: 0, siblings: 'b.h5' }]);
  });

  test.each([
    ['hits', READERS.get('odim'), CURRENT],
    ['hits', 'odim/0', { ...CURRENT, older: 1 }],
    ['none', 'odim/0', { ...CURRENT, older: 1 }],
    ['other', ALL_READERS, CURRENT],
    ['other', 'odim/0', undefined],
    ['error', READERS.get('odim'), undefined],
  ])('with the outcome %s from the reader %s is skipped or not', (status, reader, expected) => {
    const [{ log, record, change }, file] = [openLog(), onDisk()];
    record(outcome(file, status));
    change(`UPDATE files SET reader = '${reader}'`);
    expect(log.done([file])[0]).toEqual(expected);
  });

  test('replaces its own hits and no others, and keeps them while it cannot be opened', () => {
    const [{ record, azimuths, rows }, file] = [openLog(), onDisk()];
    record(withHit(file, 1));
    record(withHit(onDisk(), 2));
    record(withHit(file, 3));
    expect(azimuths()).toEqual([2, 3]);
    for (const path of [file.path, '/never-read.h5']) record(outcome({ path }, 'error'));
    expect(azimuths()).toEqual([2, 3]);
    expect(rows(`SELECT path FROM files WHERE outcome = 'error'`)).toEqual([['/never-read.h5']]);
  });

  test.each([
    ['v1', { version: 'v1', size: 4 }, CURRENT],
    ['v1', { version: 'v1', size: Number.NaN }, CURRENT],
    ['v1', { version: 'v1', size: 5 }, undefined],
    ['v1', { version: 'v2', size: 4 }, undefined],
    ['v1', undefined, undefined],
    [null, { version: null, size: 4 }, undefined],
  ])('on a server, stored as version %s and now %o, is skipped or not', (version, stamp, expected) => {
    const [{ log, record, rows }, path] = [openLog(), 's3://bucket/a.h5'];
    record({ ...withHit({ path, size: 4 }, 1), version });
    expect(rows('SELECT path FROM files')).toEqual([[path]]);
    expect(log.done([{ path, url: path, stamp }])[0]).toEqual(expected);
  });
});

describe('an archive that is read whole', () => {
  const inside = (archive, name) => ({ path: `${archive.path}/${name}` });

  test('is replaced with its members', () => {
    const [{ record, rows, azimuths }, archive] = [openLog(), onDisk('a.tgz')];
    record(outcome(archive, 'archive', { members: [withHit(inside(archive, 'old'), 1)] }));
    record(outcome(archive, 'archive', { members: [withHit(inside(archive, 'new'), 2)] }));
    expect(azimuths()).toEqual([2]);
    expect(rows('SELECT path, archive, outcome, hits FROM files')).toEqual([
      [archive.path, null, 'archive', 0],
      [`${archive.path}/new`, archive.path, 'hits', 1],
    ]);
  });

  test.each([
    ['none', '', CURRENT],
    ['error', '', undefined],
    ['none', `UPDATE files SET reader = 'odim/0'`, { ...CURRENT, older: 1 }],
    ['other', `UPDATE files SET reader = 'odim/0'`, undefined],
  ])('with a member’s outcome %s, after "%s", is skipped or not', (status, sql, expected) => {
    const [{ log, record, change }, archive] = [openLog(), onDisk('a.tgz')];
    const members = [outcome(inside(archive, 'a'), status, { format: 'odim' })];
    record(outcome(archive, 'archive', { members }));
    if (sql) change(sql);
    expect(log.done([archive])[0]).toEqual(expected);
  });
});

describe('an archive that is read in place', () => {
  /** Its scan has stopped after three members: one sound, one damaged with a hit, and one from an older reader. */
  function begun() {
    const [opened, archive] = [openLog(), onDisk('a.tar')];
    const member = (name, offset) => ({
      path: `${archive.path}/${name}`,
      member: { archive, entry: { offset } },
    });
    const members = ['sound', 'damaged', 'older', 'unread'].map((name, i) => member(name, 512 * (i + 1)));
    opened.log.beginArchive(archive, false);
    const outcomes = members.slice(0, 3).map(({ path }, i) => withHit({ path }, i));
    outcomes[1].status = 'error';
    opened.log.record(outcomes, members);
    opened.change(`UPDATE files SET reader = 'odim/0' WHERE path LIKE '%/older'`);
    return { ...opened, archive, member, members };
  }

  test.each([
    ['goes on with what failed or is missing', {}, false, [1, 3], [0, 2], 1],
    ['also redoes what an older reader did, in a rescan', {}, true, [1, 2, 3], [0], 0],
    ['starts again if its size has changed', { size: 5 }, false, [0, 1, 2, 3], [], 0],
    ['starts again if its time has changed', { modifiedMs: 1 }, false, [0, 1, 2, 3], [], 0],
  ])('%s', (_, stamp, isRescan, todo, kept, older) => {
    const { log, archive, members, azimuths } = begun();
    expect(log.done([archive])).toEqual([]);
    const resumed = log.beginArchive({ ...archive, ...stamp }, isRescan);
    expect(resumed.pick(members)).toEqual(todo.map((i) => members[i]));
    expect([azimuths(), resumed.older]).toEqual([kept, older]);
  });

  test('reads a name that comes again further on', () => {
    const { log, archive, member } = begun();
    const copies = [0, 512, 4096].map((offset) => member('sound', offset));
    expect(log.beginArchive(archive, false).pick(copies)).toEqual([copies[2]]);
  });

  test('is done only once no member has failed, and its end keeps the members’ hits', () => {
    const { log, record, archive, members, azimuths } = begun();
    const end = outcome(archive, 'archive', { isExpanded: true });
    record(end);
    expect(log.done([archive])).toEqual([]);
    log.beginArchive(archive, false);
    record(withHit({ path: members[1].path }, 7), members[1]);
    record(end);
    expect([log.done([archive]), azimuths()]).toEqual([[{ ...CURRENT, older: 1 }], [0, 2, 7]]);
  });

  test('redoes a failed archive within it whole, and not its namesakes', () => {
    const { log, record, archive, member, azimuths } = begun();
    const [inner, namesake] = [member('in.zip', 8192), member('in.zip.h5', 9216)];
    const members = [withHit({ path: `${inner.path}/a` }, 8), outcome({ path: `${inner.path}/b` }, 'error')];
    record(outcome({ path: inner.path }, 'archive', { members }), inner);
    record(withHit({ path: namesake.path }, 9), namesake);
    expect(azimuths()).toEqual([0, 1, 2, 8, 9]);
    expect(log.beginArchive(archive, false).pick([inner, namesake])).toEqual([inner]);
    expect(azimuths()).toEqual([0, 2, 9]);
  });
});
