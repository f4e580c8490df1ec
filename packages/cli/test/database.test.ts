import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import {
  BIN,
  filesIn,
  jsonLines,
  must,
  run,
  scratchFolders,
  startSunhit,
  sunhit,
  sunhitJson,
} from '../../../test/support.js';
import { seededRandom } from '../../analysis/src/random.js';
import { contents, multiply, query, sampleDatabase, scanHits, simulateDay } from './archive.js';

const scratch = scratchFolders();
const newDatabase = () => join(scratch(), 'hits.db');
const until = (condition) =>
  vi.waitFor(() => expect(condition()).toBe(true), { timeout: 60_000, interval: 5 });
const logSize = (database) => statSync(`${database}-wal`, { throwIfNoEntry: false })?.size ?? 0;
let [day, archive, clean] = ['', '', ''];
let hits = [];

beforeAll(() => {
  day = simulateDay(scratch);
  hits = scanHits([day]).hits;
  archive = multiply(day, scratch(), 80);
  clean = newDatabase();
  expect(sunhit(['scan', archive, '--db', clean])).toMatchObject({ status: 0, stdout: '' });
});

test('the same sweep under many names counts once, and gives the fit of its files', () => {
  expect(query(clean, 'SELECT count(*) AS n FROM hits UNION ALL SELECT count(*) FROM file_hits')).toEqual([
    { n: hits.length },
    { n: 80 * hits.length },
  ]);
  expect(sunhitJson(['fit', clean])).toEqual(sunhitJson(['fit', day]));
  const exported = jsonLines(sunhit(['export', clean, '--format', 'jsonl']).stdout);
  expect(exported).toEqual(hits.map((hit) => ({ ...hit, file: join(archive, 'copy0', basename(hit.file)) })));
  expect(sunhitJson(['fit', clean, '--to', '2024-03-01T12:00Z'])[0].hits).toBe(
    hits.filter(({ time }) => time < '2024-03-01T12').length,
  );
});

test('a scan killed at random moments and resumed equals one clean run', async () => {
  const [database, random] = [newDatabase(), seededRandom(7)];
  let midway = 0;
  for (let round = 0; round < 10; round++) {
    const { child, ended } = startSunhit([
      'scan',
      archive,
      '--db',
      database,
      '--jobs',
      String(1 + (round % 2)),
    ]);
    const before = logSize(database);
    // The first kills fall in the start-up; the later ones after some files are committed.
    if (round > 3) await until(() => child.exitCode !== null || logSize(database) > before + 100_000);
    await setTimeout(random() * (round > 3 ? 60 : 250));
    child.kill('SIGKILL');
    if ((await ended) === null && round > 3) midway++;
  }
  const { status, stderr } = sunhit(['scan', archive, '--db', database]);
  expect([status, midway > 1, stderr]).toEqual([0, true, expect.stringContaining('already in the database')]);
  expect(contents(database)).toEqual(contents(clean));
});

test('Ctrl-C ends cleanly and says how to go on; a fit can read meanwhile', async () => {
  const database = newDatabase();
  const { child, ended, output } = startSunhit(['scan', archive, '--db', database, '--jobs', '1']);
  await until(() => logSize(database) > 400_000);
  child.kill('SIGINT');
  expect([await ended, output.stderr]).toEqual([130, expect.stringContaining('Run the same command again')]);
  const resumed = startSunhit(['scan', archive, '--db', database, '--jobs', '1']);
  await until(() => logSize(database) > 0);
  expect(sunhitJson(['fit', database])).toEqual(sunhitJson(['fit', day]));
  expect([await resumed.ended, contents(database)]).toEqual([0, contents(clean)]);
});

test('a rerun skips what is done, retries what failed and redoes what changed, from any folder', () => {
  const [folder, database] = [scratch(), newDatabase()];
  const [sunny, dull] = [hits[0].file, filesIn(day)[0]];
  for (const name of ['same.h5', 'changes.h5']) copyFileSync(sunny, join(folder, name));
  writeFileSync(join(folder, 'fails.h5'), '');
  must('tar', ['cf', join(folder, 'changes.tar'), basename(sunny)], { cwd: day });
  expect(sunhit(['scan', folder, '--db', database]).status).toBe(1);
  copyFileSync(dull, join(folder, 'changes.h5'));
  must('tar', ['cf', join(folder, 'changes.tar'), basename(dull)], { cwd: day });
  expect(sunhit(['scan', '.', '--db', database], { cwd: folder }).stderr).toMatch(
    /fails.h5: the file is empty\n2 files scanned, 0 hits; 1 file already/,
  );
  expect(query(database, 'SELECT outcome FROM files ORDER BY path').map(({ outcome }) => outcome)).toEqual([
    'none',
    'archive',
    'none',
    'error',
    'hits',
  ]);
  expect(query(database, 'SELECT DISTINCT file FROM file_hits')).toEqual([{ file: join(folder, 'same.h5') }]);
});

test('--out holds all hits after a rerun too', () => {
  const [database, out] = [newDatabase(), join(scratch(), 'hits.jsonl')];
  for (const path of [hits[0].file, day, day]) sunhit(['scan', path, '--db', database, '--out', out]);
  expect(jsonLines(readFileSync(out, 'utf8'))).toEqual(hits);
});

test('a shard that was finished once and is now unfinished is not hidden by an earlier merge', async () => {
  const [shard, merged] = [newDatabase(), newDatabase()];
  sunhit(['scan', day, '--db', shard, '--shard', '1/1']);
  expect(sunhit(['merge', shard, '--db', merged]).status).toBe(0);
  const { child, ended } = startSunhit(['scan', archive, '--db', shard, '--shard', '1/1']);
  await until(() => logSize(shard) > 100_000);
  child.kill('SIGKILL');
  await ended;
  expect(sunhit(['merge', shard, '--db', merged])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('1/1 is unfinished'),
  });
});

test('other settings are refused, with the way out', () => {
  const config = join(scratch(), 'c.toml');
  writeFileSync(config, '[detection]\ngateWindowDb = 3');
  const { status, stderr } = sunhit(['scan', archive, '--db', clean, '--config', config]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/gateWindowDb = 2, not 3.*a new --db/)]);
});

test.each([
  ['a newer version', 63, 'newer sunhit'],
  ['another program', 71, 'not a sunhit database'],
])('a database of %s is refused untouched', (_, headerByte, message) => {
  const [database, bytes] = [newDatabase(), readFileSync(clean)];
  bytes[headerByte]++;
  writeFileSync(database, bytes);
  for (const args of [
    ['scan', day, '--db', database],
    ['fit', database],
    ['merge', clean, '--db', database],
  ]) {
    expect(sunhit(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
  expect(readFileSync(database).equals(bytes)).toBe(true);
});

test('a full disk is a clear error, and the scan resumes from a sound database', () => {
  const database = newDatabase();
  const full = run('bash', [
    '-c',
    'ulimit -f 900; exec "$0" "$1" scan "$2" --db "$3"',
    process.execPath,
    BIN,
    archive,
    database,
  ]);
  expect([full.status, full.stderr]).toEqual([2, expect.stringContaining('disk is full')]);
  expect(query(database, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  expect(sunhit(['scan', archive, '--db', database]).stderr).toContain('already in the database');
  expect(contents(database)).toEqual(contents(clean));
});

test('shards split the files, and merge joins them idempotently and misses none', () => {
  const [shards, merged] = [[newDatabase(), newDatabase(), newDatabase()], newDatabase()];
  for (const [i, shard] of shards.entries())
    sunhit(['scan', archive, '--db', shard, '--shard', `${i + 1}/3`]);
  const counts = shards.map((shard) => contents(shard)[0].length);
  expect(counts.reduce((a, b) => a + b)).toBe(filesIn(archive).length);
  expect(Math.min(...counts) / Math.max(...counts)).toBeGreaterThan(0.85);
  expect(sunhit(['merge', shards[0], shards[2], '--db', merged])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('shard 2/3 is missing'),
  });
  for (let round = 0; round < 2; round++) expect(sunhit(['merge', ...shards, '--db', merged]).status).toBe(0);
  expect(contents(merged)).toEqual(contents(clean));
});

test.each([1, 2])('a database of format %i gives its hits, also after a scan has added to it', (format) => {
  const database = sampleDatabase(newDatabase(), format);
  const exported = () => jsonLines(sunhit(['export', database, '--format', 'jsonl']).stdout);
  const before = exported();
  expect(before).toEqual([
    {
      radar: 'sim001',
      time: `2024-03-0${format}T06:20:18.972Z`,
      azimuth: 101.5,
      elevation: 0.5,
      sunAzimuth: 102.3227,
      sunElevation: 0.1608,
      power: -114.31,
      powerSd: 0.679,
      gates: 43,
      quantity: 'TH',
      zdr: 0.099,
      zdrSd: 0.692,
      file: format === 1 ? '/archive/a.h5' : '/archive/b.h5',
      zdrQuantity: 'ZDR',
      latitude: 55.43,
      longitude: 7.89,
      beamWidth: 0.95,
      rayWidth: 1,
      wavelengthCm: 5.33,
      pulseWidthUs: 0.8,
      bandwidthMhz: 1.25,
      radarConstant: 70,
      radarConstantV: 70,
      antennaGainDb: 45,
      receiverLossDb: 1.5,
      timeSource: 'sweep',
      defaults: [],
      timeErrorS: format === 1 ? null : 30,
      radomeLossDb: format === 1 ? null : 0.25,
    },
    expect.objectContaining({ azimuth: 102.5, power: -110.405, zdr: 0.18 }),
  ]);
  expect(query(database, 'PRAGMA user_version')).toEqual([{ user_version: format }]);
  expect(sunhit(['scan', hits.at(-1).file, '--db', database]).status).toBe(0);
  expect(exported()).toEqual(expect.arrayContaining([...before, hits.at(-1)]));
});

describe('--watch', () => {
  test('waits out a half-written file, and catches up after a restart', async () => {
    const folder = scratch();
    const database = join(folder, 'hits.db');
    const [first, second, third] = new Set(hits.map(({ file }) => file));
    const watch = () => startSunhit(['scan', folder, '--db', database, '--watch', '--format', 'jsonl']);
    const filesOf = ({ output }) => [...new Set(jsonLines(output.stdout).map(({ file }) => basename(file)))];

    const before = watch();
    writeFileSync(join(folder, 'a.h5'), readFileSync(first).subarray(0, 20_000));
    copyFileSync(second, join(folder, 'b.h5'));
    await until(() => filesOf(before).length === 1);
    copyFileSync(first, join(folder, 'a.h5'));
    await until(() => filesOf(before).length === 2);
    before.child.kill('SIGTERM');
    expect([await before.ended, filesOf(before), before.output.stderr]).toEqual([
      0,
      ['b.h5', 'a.h5'],
      expect.not.stringContaining('cut off'),
    ]);

    copyFileSync(third, join(folder, 'c.h5'));
    const after = watch();
    await until(() => filesOf(after).length > 0);
    after.child.kill('SIGINT');
    expect([await after.ended, filesOf(after), query(database, 'SELECT path FROM files').length]).toEqual([
      0,
      ['c.h5'],
      3,
    ]);
  });
});
