import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HIT_FIELDS } from '@sunhit/analysis';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { fitHits, formatHits } from '@sunhit/bindings';
import { expect, test } from 'vitest';
import { BIN, run, scratchFolders, sunhit, testWith, which } from '../../../test/support.js';
import { HitPacker, unpackHits } from '../src/hits/packed.js';
import { openSpool, readPacket, spoolPacket } from '../src/hits/spool.js';

const scratch = scratchFolders();
const MONTH = simulateHits(SOUND_RADAR, { startMs: Date.UTC(2024, 2, 1), days: 30, seed: 1 });

function fieldsOf({ hit, timeMs }) {
  expect(timeMs).toBe(Date.parse(hit.time));
  return Object.fromEntries(HIT_FIELDS.map((field) => [field, hit[field]]));
}

/** Enough for workers to start: each radar's hits lie in both lists, and each radar has its own bias. */
function largeNetwork() {
  const hits = Array.from({ length: 12 }, (_, i) =>
    MONTH.map((hit) => ({
      ...hit,
      radar: `r${i}`,
      elevation: hit.elevation + i / 64,
      file: 'x'.repeat(100),
    })),
  ).flat();
  const folder = scratch();
  for (const half of [0, 1])
    writeFileSync(join(folder, `${half}.csv`), formatHits(hits.filter((_, i) => i % 2 === half)));
  return { hits, folder };
}

test('packets give back all that a fit uses, through the spool too', () => {
  const hits = Array.from({ length: 5000 }, (_, i) => ({
    ...MONTH[i % MONTH.length],
    power: -100 - i / 7,
    zdr: i % 3 ? i / 9 : null,
    rayWidth: 1 / (1 + (i % 4)),
    pulseWidthUs: i % 50 < 25 ? 0.8 : 2,
    defaults: [[], ['beamWidth'], ['wavelengthCm']][i % 3],
  }));
  const spool = openSpool();
  const places = [];
  const packer = new HitPacker((packet) => places.push(spoolPacket(spool, packet)));
  for (const hit of hits) packer.push(hit);
  packer.flush();
  expect(places.map(({ at }) => at > 0)).toEqual([false, true, true]);
  const unpacked = [];
  for (const place of places) unpackHits(readPacket(place), unpacked);
  expect(unpacked.map(fieldsOf)).toEqual(hits.map((hit) => ({ ...hit, file: '' })));
});

test.each(HIT_FIELDS.filter((field) => !/^(time|file|gates|.*Sd)$/.test(field)))(
  'a change of %s alone is kept',
  (field) => {
    const hits = [MONTH[0], { ...MONTH[0], [field]: field === 'defaults' ? ['beamWidth'] : 123 }];
    const unpacked = [];
    const packer = new HitPacker((packet) => unpackHits(packet, unpacked));
    for (const hit of hits) packer.push(hit);
    packer.flush();
    expect(unpacked.map(fieldsOf)).toEqual(hits.map((hit) => ({ ...hit, file: '' })));
  },
);

test('a packet that cannot be written stays in memory', () => {
  const packet = Uint8Array.of(1, 2);
  expect(readPacket(spoolPacket({ ...openSpool(), descriptor: 2 ** 20 }, packet))).toBe(packet);
});

test('workers give the library’s fits, with a temporary folder or without, and leave no file', async () => {
  const { hits, folder } = largeNetwork();
  const expected = JSON.parse(JSON.stringify(await fitHits(hits, { period: 'week' })));
  const temporary = scratch();
  for (const [jobs, TMPDIR] of [
    ['3', temporary],
    ['2', join(temporary, 'missing')],
    ['1', temporary],
  ]) {
    const args = ['fit', folder, '--period', 'week', '--format', 'json', '--jobs', jobs];
    expect(JSON.parse(sunhit(args, { env: { ...process.env, TMPDIR } }).stdout)).toEqual(expected);
  }
  expect(readdirSync(temporary)).toEqual([]);
});

test('only a large input starts workers', () => {
  const folder = scratch();
  const hook = join(folder, 'hook.cjs');
  writeFileSync(hook, "process.on('worker', () => console.error('A worker starts.'))");
  writeFileSync(
    join(folder, 'small.csv'),
    formatHits([...MONTH, ...MONTH.map((hit) => ({ ...hit, radar: 'b' }))]),
  );
  const startsWorkers = (input, jobs) =>
    run(process.execPath, ['-r', hook, BIN, 'check', input, '--jobs', jobs]).stderr.includes(
      'A worker starts.',
    );
  const large = largeNetwork().folder;
  expect([
    startsWorkers(join(folder, 'small.csv'), '2'),
    startsWorkers(large, '1'),
    startsWorkers(large, '2'),
  ]).toEqual([false, false, true]);
});

testWith({ script: process.platform === 'linux' && which('script') })(
  'a terminal shows the progress, and no row shares its line',
  () => {
    const list = join(scratch(), 'hits.csv');
    writeFileSync(
      list,
      formatHits(['a', 'b', 'c'].flatMap((radar) => MONTH.map((hit) => ({ ...hit, radar })))),
    );
    const command = `stty cols 100; '${process.execPath}' '${BIN}' fit '${list}' --period all --format csv`;
    const { stdout } = run('script', ['-qec', command, '/dev/null']);
    expect(stdout).toMatch(/66 % \| 2 of 3 radars/);
    const visible = stdout.split('\r\n').map((line) => line.split('\r\x1b[K').at(-1));
    expect(visible.filter((line) => /^[abc],2024/.test(line))).toHaveLength(3);
  },
);
