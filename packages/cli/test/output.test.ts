import {
  chmodSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits } from '@sunhit/bindings';
import { describe, expect, test, vi } from 'vitest';
import { BIN, must, scratchFolders, startSunhit, sunhit } from '../../../test/support.js';
import { outputFormat, writeOutput } from '../src/files/output.js';
import { openSink } from '../src/hits/sink.js';
import { sampleDatabase } from './archive.js';

const scratch = scratchFolders();
const hitsOf = (name) =>
  simulateHits(
    { ...SOUND_RADAR, name },
    { startMs: Date.UTC(2024, 2, 1), days: 2, seed: 1, flux: () => 100 },
  );
const hits = hitsOf('a');
const list = formatHits([...hits, ...hitsOf('b')]);
const text = (path) => readFileSync(path, 'utf8');

function fileWith(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

async function write(options, written = hits) {
  const sink = openSink(options);
  await sink.write(written);
  await sink.end();
}

describe('the name of an output', () => {
  const formats = ['csv', 'jsonl', 'json'];

  test.each([
    ['a.JSON', undefined, 'json'],
    ['a.ndjson.gz', undefined, 'jsonl'],
    ['a.json/b', undefined, 'csv'],
    ['a.txt', 'json', 'json'],
    ['a.json', 'jsonl', 'jsonl'],
    [undefined, undefined, 'csv'],
  ])('%s with --format %s gives %s', (name, given, format) => {
    expect(outputFormat(name, given, formats)).toBe(format);
  });

  test.each([
    ['a.xlsx', 'csv', 'A spreadsheet opens'],
    ['a.db', undefined, '--db'],
    ['a.csv.zip', undefined, 'add .gz'],
    ['a.tar.gz', undefined, '.tar files'],
    ['a.toml', undefined, '.toml files'],
    ['a.scansun', undefined, 'End the name with .csv'],
    ['a.csv', 'json', 'Change one'],
  ])('%s with --format %s is refused', (name, given, message) => {
    expect(() => outputFormat(name, given, formats)).toThrow(message);
  });

  test('says whether it is JSON or gzipped, and such a list may be replaced', async () => {
    const out = join(scratch(), 'new/hits.json.gz');
    for (const written of [hits, [], hits.slice(0, 2)]) {
      await write({ out }, written);
      expect(JSON.parse(gunzipSync(readFileSync(out)).toString())).toEqual(written);
    }
  });
});

describe('an output', () => {
  test.each([
    ['settings', '[fit]\nminHits = 9'],
    ['flux.csv', 'DATE,F10.7_OBS\n2024-03-01,150'],
    ['a.csv', Buffer.from('\x89HDF\r\n\x1a\n', 'latin1')],
    ['notes.gz', gzipSync('notes')],
    ['a.csv', gzipSync(list)],
    ['a.asc', '#ICAO name of NEXRAD radar: KAAA\n# Date Time Elevatn Azimuth ElevSun AzimSun H_dBsfu\n'],
  ])('does not replace %s of another kind', (name, content) => {
    expect(() => openSink({ out: fileWith(name, content) })).toThrow('would be lost');
  });

  test('does not replace an input, by any path or link, nor a database that is yet to be made', () => {
    const input = fileWith('hits.csv', list);
    const [soft, hard, folder, db, ahead] = ['soft', 'hard', 'folder', 'db', 'ahead'].map((name) =>
      join(dirname(input), name),
    );
    symlinkSync(input, soft);
    linkSync(input, hard);
    symlinkSync(dirname(input), folder);
    symlinkSync('db', ahead);
    for (const out of [input, soft, hard, `${folder}/./hits.csv`, ahead, `${db}-wal`])
      expect(() => openSink({ out, db }, [input]), out).toThrow('is an input of this command');
    expect(() => openSink({ out: hard, config: input })).toThrow('is an input');
  });

  test('is no folder, and lies in no file', () => {
    expect(() => openSink({ out: scratch() })).toThrow('it is a folder');
    expect(() => openSink({ out: join(fileWith('a', ''), 'b') })).toThrow('not a directory');
  });

  test('keeps the link and the permissions of the file that it replaces', async () => {
    const [target, out] = [fileWith('old.csv', list), join(scratch(), 'link.csv')];
    symlinkSync(target, out);
    chmodSync(target, 0o640);
    await write({ out });
    expect([lstatSync(out).isSymbolicLink(), statSync(target).mode & 0o777, text(target)]).toEqual([
      true,
      0o640,
      formatHits(hits),
    ]);
    writeOutput(out, 'new');
    expect([readdirSync(dirname(target)), text(target)]).toEqual([['old.csv'], 'new']);
  });

  test('stays the old one until it is whole, and then grows in place', async () => {
    const out = fileWith('old.csv', list);
    const sink = openSink({ out, watch: true });
    const many = Array(200).fill(hits).flat();
    await sink.write(many);
    expect([text(out), readdirSync(dirname(out)).length]).toEqual([list, 2]);
    await sink.end();
    await sink.write(hits);
    expect(text(out) === formatHits([...many, ...hits])).toBe(true);
  });

  test.each(['SIGINT', 'SIGTERM'])('stays the old one after %s, with nothing beside it', async (signal) => {
    const database = sampleDatabase(
      join(scratch(), 'hits.db'),
      2,
      `DROP INDEX file_hits_by_file; CREATE TEMP TABLE many AS WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 40000) SELECT file_hits.* FROM file_hits, n;
       UPDATE many SET time = strftime('%Y-%m-%dT%H:%M:%fZ', 1e9 + rowid, 'unixepoch'); INSERT INTO file_hits SELECT * FROM many`,
    );
    const out = fileWith('old.csv', list);
    const { child, ended } = startSunhit(['export', database, '--out', out]);
    await vi.waitFor(() => expect(readdirSync(dirname(out))).toHaveLength(2), {
      timeout: 60_000,
      interval: 2,
    });
    child.kill(signal);
    await ended;
    expect([child.signalCode, readdirSync(dirname(out)), text(out) === list]).toEqual([
      signal,
      ['old.csv'],
      true,
    ]);
  });

  test('may be a pipe, or standard output that is appended to a file', () => {
    const script = `mkfifo p; cat p > a & "$@" --out p; wait; echo log > b; "$@" --out /dev/stdout >> b; "$@" --out /dev/fd/3 3>> b; cat a b`;
    const database = sampleDatabase(join(scratch(), 'hits.db'), 1);
    const printed = must('bash', ['-ec', script, '-', process.execPath, BIN, 'export', database], {
      cwd: scratch(),
    });
    const expected = sunhit(['export', database]).stdout;
    expect(printed).toBe(`${expected}log\n${expected}${expected}`);
  });
});

describe.each(['fit', 'tilt'])('%s --out', (command) => {
  test.each([
    ['csv', 'csv'],
    ['json', 'json'],
    ['txt', 'table'],
  ])('writes .%s as it prints it, and may do so again', (ending, format) => {
    const input = fileWith('hits.csv', list);
    const printed = sunhit([command, input, '--format', format], {
      env: { ...process.env, COLUMNS: '' },
    }).stdout;
    const out = fileWith(`result.${ending}`, `${printed}\n`);
    expect(sunhit([command, input, '--out', out])).toMatchObject({ status: 0, stdout: '' });
    expect(text(out)).toBe(printed);
    if (format === 'json') expect(printed).toBe(`${JSON.stringify(JSON.parse(printed), null, 2)}\n`);
    else expect(printed.match(/^radar/gm)).toHaveLength(1);
  });

  test('replaces no hit list, and nothing when there is no result', () => {
    const [input, other, empty] = [
      fileWith('hits.csv', list),
      fileWith('other.csv', list),
      fileWith('empty.csv', ''),
    ];
    expect(sunhit([command, input, '--out', other])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would be lost'),
    });
    expect([sunhit([command, input, '--to', '2016', '--out', empty]).status, text(empty)]).toEqual([2, '']);
  });
});

test('- takes a hit list as well as paths', () => {
  const expected = sunhit(['fit', '-'], { input: fileWith('hits.csv', list) });
  expect(expected).toMatchObject({ status: 0, stderr: expect.not.stringContaining('Standard input') });
  for (const input of [list, gzipSync(list)]) {
    const { status, stdout, stderr } = sunhit(['fit', '-'], { input });
    expect([status, stdout, stderr.split('\n').length]).toEqual([
      0,
      expected.stdout,
      expected.stderr.split('\n').length + 1,
    ]);
  }
});
