import { copyFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import tar from 'tar-stream';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, filesIn, must, run, scratchFolders, sunhit, testWith, which } from '../../../test/support.js';
import { multiply, scanHits, simulateDay, unnamed } from './archive.js';

const scratch = scratchFolders();
let day = '';
let hits = [];

beforeAll(() => {
  day = simulateDay(scratch);
  hits = scanHits([day]).hits;
  expect(hits.length).toBeGreaterThan(30);
});

test('the output is the same for any number of jobs, time zone and locale', () => {
  const archive = multiply(day, scratch(), 15);
  const env = { ...process.env, TZ: 'Pacific/Chatham', LC_ALL: 'de_DE.UTF-8', LANG: 'de_DE.UTF-8' };
  for (const command of ['scan', 'fit']) {
    const { stdout, stderr } = sunhit([command, archive, '--jobs', '1']);
    expect(sunhit([command, archive, '--jobs', '3'], { env })).toMatchObject({ status: 0, stdout, stderr });
  }
});

test('a scan without a hit says why', () => {
  const { status, stderr } = sunhit(['scan', filesIn(day)[0]]);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/0 hits\.\n {2}1 file: the rays near the sun were too empty/),
  ]);
});

test('bad files are named with their cause and cost no other', () => {
  const folder = scratch();
  cpSync(day, folder, { recursive: true });
  const bytes = readFileSync(hits[0].file);
  const bad = {
    'empty.h5': '',
    'cut.h5': bytes.subarray(0, 9000),
    'cut.gz': gzipSync(bytes).subarray(0, 9000),
    'notes.txt': 'hello',
  };
  for (const [name, content] of Object.entries(bad)) writeFileSync(join(folder, name), content);
  symlinkSync('gone', join(folder, 'link.h5'));
  const result = scanHits([folder]);
  expect([result.status, unnamed(result.hits)]).toEqual([1, unnamed(hits)]);
  expect(result.stderr).toMatch(
    /cut.gz: cut off.*cut.h5: cut off: 9000 of.*empty.h5: the file is empty.*link.h5: no such file.*1 file passed over/s,
  );
});

test('loops of links, and folders given twice, are walked once', () => {
  const folder = scratch();
  for (const [target, name] of [
    [day, 'a'],
    [day, 'b'],
    ['.', 'up'],
    ['self', 'self'],
  ])
    symlinkSync(target, join(folder, name));
  const result = scanHits([folder, day, hits[0].file]);
  expect([result.status, unnamed(result.hits)]).toEqual([0, unnamed(hits)]);
});

test.each(['\n', '\r\n', '\0'])('paths come from standard input, ended by %j', (end) => {
  expect(scanHits(['-'], { input: filesIn(day).join(end) }).hits).toEqual(hits);
});

test('a closed pipe is quiet', () => {
  const script = 'set -o pipefail; "$0" "$1" scan "$2" | head -1';
  expect(run('bash', ['-c', script, process.execPath, BIN, multiply(day, scratch(), 40)])).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('--out replaces neither radar data, nor an earlier list when the call fails', () => {
  const [volume, list] = [join(scratch(), 'volume'), join(scratch(), 'hits.csv')];
  copyFileSync(hits[0].file, volume);
  writeFileSync(list, 'earlier');
  expect(sunhit(['scan', day, '--out', volume])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would be lost'),
  });
  expect(sunhit(['scan', scratch(), '--out', list]).status).toBe(2);
  expect([readFileSync(volume).equals(readFileSync(hits[0].file)), readFileSync(list, 'utf8')]).toEqual([
    true,
    'earlier',
  ]);
});

test('a folder takes one .scansun for each radar, and a name is no path', () => {
  const [out, config] = [scratch(), join(scratch(), 'c.toml')];
  writeFileSync(config, '[[radar]]\nname = "../up"\nids = ["sim001"]');
  expect(sunhit(['scan', day, '--format', 'scansun', '--out', out, '--config', config]).status).toBe(0);
  expect(filesIn(out)).toEqual([join(out, 'up.scansun')]);
});

test.each([
  [['scan']],
  [['scan', '.', '--shard', '0/4']],
  [['scan', '.', '--jobs', '0']],
  [['scna']],
  [['fit', '.', '--from', '2024-02-30']],
])('%j is a wrong call', (args) => {
  expect(sunhit(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--help') });
});

test('inspect tells what was read and why, and draws the ray', () => {
  const plot = join(scratch(), 'ray.svg');
  const { status, stdout } = sunhit(['inspect', hits[0].file, '--plot', plot]);
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/radar sim001.*dataset1.* hits?\n.*no ray was near.*radar constant +70 dB/s),
  ]);
  expect(readFileSync(plot, 'utf8')).toMatch(/^<svg.*TH \(dBZ\).*kept.*Power \(dBm\/MHz\)/s);
});

testWith({ script: which('script') })('a terminal shows the rate and the time left', () => {
  const command = `${process.execPath} ${BIN} scan ${multiply(day, scratch(), 100)} --jobs 1 > /dev/null`;
  expect(must('script', ['-qec', `stty cols 120; ${command}`, '/dev/null'])).toMatch(
    /\d+ % \| [\d,]+ files \| \d+\/s .* \d+s left/,
  );
});

describe('archives', () => {
  const packed = (script) => {
    const out = scratch();
    must('bash', ['-ec', script], { cwd: day, env: { ...process.env, OUT: out } });
    return out;
  };

  for (const [kind, script] of Object.entries({
    tar: 'tar cf $OUT/a *',
    'an old tar': 'tar cf $OUT/a --format=v7 *',
    'tar.gz': 'tar czf $OUT/a.h5 *',
    zip: 'zip -q $OUT/a.zip *',
    gz: 'cp * $OUT; gzip $OUT/*',
    'gz in zip in tar': 'cp * $OUT; cd $OUT; gzip *; zip -qm a.zip *; tar cf b --remove-files a.zip',
  })) {
    testWith({ zip: !script.includes('zip -') || which('zip') })(
      `${kind} gives the hits of its folder`,
      () => {
        const result = scanHits([packed(script)]);
        expect([result.status, unnamed(result.hits)]).toEqual([0, unnamed(hits)]);
      },
    );
  }

  test.each(['cf', 'czf'])('a cut-off tar (%s) gives the hits before the cut', (flags) => {
    const result = scanHits([
      packed(`tar ${flags} $OUT/a *; truncate -s $(($(stat -c %s $OUT/a) / 2 + 77)) $OUT/a`),
    ]);
    expect([result.status, result.stderr]).toEqual([1, expect.stringContaining('/a: cut off')]);
    expect(result.hits.length).toBeGreaterThan(10);
    expect(unnamed(result.hits)).toEqual(unnamed(hits).slice(0, result.hits.length));
  });

  test('a tar that is cut between two members is cut off too', () => {
    const folder = packed(`tar cf $OUT/a -b 1 ${basename(hits[0].file)}; truncate -s -1024 $OUT/a`);
    expect(sunhit(['scan', folder])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('/a: cut off'),
    });
  });

  test('bombs are refused by name within 1 GB and a minute, and cost no other file', async () => {
    const folder = scratch();
    const volume = readFileSync(hits[0].file);
    const zeros = Array(512).fill(gzipSync(Buffer.alloc(2 ** 24)));
    const pack = tar.pack();
    pack.entry({ name: 'huge.h5', size: 2 ** 33 - 1 }).write(volume.subarray(0, 8192));
    const { value: header } = await pack[Symbol.asyncIterator]().next();
    let nested = volume;
    for (let depth = 0; depth < 9; depth++) nested = gzipSync(nested);
    // A chunk that inflates to far more than its sweep, in the place of the first.
    const overfull = Buffer.from(volume);
    deflateSync(Buffer.alloc(4e6, 90)).copy(overfull, overfull.indexOf(Buffer.from([0x78, 0x9c])));
    const bombs = {
      'a.h5.gz': Buffer.concat([gzipSync(volume), ...zeros]),
      'b.tar.gz': Buffer.concat([gzipSync(Buffer.concat([header, volume])), ...zeros]),
      'c.gz': nested,
      'd.h5': overfull,
      'e.h5': volume,
    };
    for (const [name, content] of Object.entries(bombs)) writeFileSync(join(folder, name), content);
    const script = 'ulimit -d 1000000; exec "$0" "$1" scan "$2" --jobs 1';
    const { status, stdout, stderr } = run('bash', ['-c', script, process.execPath, BIN, folder], {
      timeout: 60_000,
    });
    expect(stderr).toMatch(
      /a.h5.gz: over the limit on inflated size.*b.tar.gz: over the limit on inflation.*c.gz: over the limit on archive nesting.*d.h5: .*more than its stated size/s,
    );
    expect([status, stdout]).toEqual([1, expect.stringContaining('e.h5')]);
  });
});
