import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkHits, readFlux, readHits } from '@sunhit/bindings';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, expectWithin, must, run, scratchFolders, sunhit, sunhitJson } from '../../../test/support.js';
import { alertSections, sharedLines } from '../src/hits/alert-text.js';

const scratch = scratchFolders();
const readTruth = (folder) => JSON.parse(readFileSync(join(folder, 'truth.json'), 'utf8'));
let [history, list, flux] = ['', '', ''];

function configFile(text) {
  const file = join(scratch(), 'sunhit.toml');
  writeFileSync(file, text);
  return file;
}

beforeAll(() => {
  history = scratch();
  sunhit(['simulate', '--out', history, '--format', 'csv', '--radars', '6', '--days', '120']);
  [list, flux] = [join(history, 'sim001.csv'), join(history, 'fluxtable.txt')];
});

test('simulated volumes, scanned and fitted, give their truth', () => {
  const folder = scratch();
  sunhit(['simulate', '--out', folder]);
  const fits = sunhitJson(['fit', folder, '--period', 'all', '--flux', join(folder, 'fluxtable.txt')]);
  expect(fits).toHaveLength(4);
  const tolerances = {
    azimuthBias: 0.015,
    elevationBias: 0.015,
    azimuthWidth: 0.04,
    elevationWidth: 0.04,
    zdr: 0.04,
    receiverBias: 0.25,
  };
  for (const fit of fits) {
    const truth = Object.entries(readTruth(folder)[fit.radar]).filter(([, value]) => value !== null);
    for (const [name, value] of truth)
      expectWithin(fit[name], value, tolerances[name], `${fit.radar} ${name}`);
  }
  expect(sunhit(['simulate', '--out', folder, '--seed', '2'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not empty'),
  });
});

test('a list gives the same fits in a tar, through a pipe, and given twice', () => {
  const [expected, archive] = [sunhitJson(['fit', list]), join(scratch(), 'lists')];
  must('tar', ['czf', archive, 'sim001.csv', 'truth.json'], { cwd: history });
  expect(sunhitJson(['fit', archive, list])).toEqual(expected);
  expect(
    JSON.parse(
      must('bash', ['-c', 'cat "$2" | "$0" "$1" fit /dev/stdin --format json', process.execPath, BIN, list]),
    ),
  ).toEqual(expected);
});

test('hits that were packed to save memory give the same fits', () => {
  const more = scratch();
  sunhit(['simulate', '--out', more, '--format', 'csv', '--radars', '8', '--days', '150']);
  const last = sunhitJson(['fit', more]).filter(({ radar }) => radar === 'sim008');
  expect(last).toEqual(sunhitJson(['fit', join(more, 'sim008.csv')]));
});

test('a bad row is named, costs only itself, and gives status 1', () => {
  const broken = join(scratch(), 'broken.csv');
  copyFileSync(list, broken);
  appendFileSync(broken, 'sim001,2024-07-01T0');
  const { status, stdout, stderr } = sunhit(['fit', broken]);
  expect([status, stdout, stderr]).toEqual([
    1,
    sunhit(['fit', list]).stdout,
    expect.stringMatching(/broken.csv: line \d+: it has 2 cells/),
  ]);
});

test('--radar, --from and --to select, and --to includes its day', () => {
  const fits = sunhitJson(['fit', history, '--radar', 'sim002', '--from', '2024-04', '--to', '2024-04-02']);
  expect(fits.map(({ radar, start }) => `${radar} ${start.slice(0, 10)}`)).toEqual([
    'sim002 2024-04-01',
    'sim002 2024-04-02',
  ]);
  expect(sunhit(['fit', list, '--radar', 'other'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no radar other; it has sim001'),
  });
});

describe('check', () => {
  const check = (...args) => sunhit(['check', history, '--flux', flux, ...args]);

  test('finds the simulated faults on their dates, with status 3, as the library does', async () => {
    const { status, stdout } = check('--format', 'json', '--period', 'month');
    const dateOf = (radar) => readTruth(history)[radar].change.from;
    const alerts = JSON.parse(stdout);
    expect([
      status,
      alerts.map(({ radar, kind, series, date }) => [radar, kind, series, date]).sort(),
    ]).toEqual([
      3,
      [
        ['sim002', 'limit', 'azimuthBias', '2024-03-01'],
        ...[
          ['sim003', 'elevationBias'],
          ['sim004', 'zdr'],
          ['sim006', 'receiverBias'],
        ].flatMap(([radar, series]) => ['limit', 'step'].map((kind) => [radar, kind, series, dateOf(radar)])),
      ],
    ]);
    const hits = await Promise.all(
      Object.keys(readTruth(history)).map((radar) => readHits(join(history, `${radar}.csv`))),
    );
    expect(await checkHits(hits.flat(), { flux: await readFlux(flux) })).toEqual(alerts);
  });

  test('prints one line for each fault, and --severity narrows the lines and the status', () => {
    const { stdout, stderr } = check();
    expect(stdout.trimEnd().split('\n')).toEqual(
      Array(4).fill(expect.stringMatching(/^sim00\d: .* \[watch\] .*add [-+]/i)),
    );
    expect(stderr).toContain('0 to act on, 4 to watch, 2 in order');
    expect(check('--severity', 'act')).toMatchObject({ status: 0, stdout: '' });
    const soonAfter = new Date(
      Date.parse(readTruth(history).sim003.change.from) + 3 * 86_400_000,
    ).toISOString();
    expect(check('--severity', 'act', '--radar', 'sim003', '--to', soonAfter)).toMatchObject({
      status: 3,
      stdout: expect.stringMatching(/^sim003: elevation bias .*\[act\].*\n$/),
    });
  });

  test('an accepted offset is a note, which leaves the status at 0', () => {
    const config = configFile('[[accept]]\nradar = "sim002"\nseries = "azimuthBias"\nvalue = 0.42');
    expect(check('--radar', 'sim002', '--to', '2024-03', '--config', config)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/accepted \[note\]\n$/),
    });
  });

  test('--out writes what its name says, replaces only alerts, and keeps them if nothing could be checked', () => {
    const [folder, args] = [scratch(), ['check', join(history, 'sim002.csv'), '--to', '2024-03-05', '--out']];
    for (const [name, start] of [
      ['a.txt', 'sim002: azimuth'],
      ['a.json', '[\n  {'],
      ['a.csv', 'radar,kind,'],
    ]) {
      const out = join(folder, name);
      for (const _ of [1, 2]) expect(sunhit([...args, out])).toMatchObject({ status: 3, stdout: '' });
      expect(sunhit([...args, out, '--to', '2023']).status).toBe(2);
      expect(readFileSync(out, 'utf8').startsWith(start), name).toBe(true);
    }
    expect(sunhit([...args, list])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('sim001.csv'),
    });
  });

  test('on a terminal, alerts stand under headings and fit its width', () => {
    const alert = { radar: 'a\x1b', message: 'word '.repeat(20), advice: 'Do this.', redundant: false };
    const alerts = [
      { ...alert, severity: 'act' },
      { ...alert, severity: 'watch' },
      { ...alert, severity: 'note', redundant: true },
    ];
    const text = alertSections(alerts, false, 60);
    expect(text).toMatch(/^ACT.*\n {2}a\ufffd: word.*\n {4}word.*\n {4}Do this.\n\nWATCH.*\n.*\n.*word\s*$/);
    expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThan(60);
    expect(alertSections(alerts, true, 60).match(/Do this/g)).toHaveLength(2);
  });

  test('what the network shares is told at the severities that it bears on', () => {
    const shared = [
      { kind: 'silence', message: 'S', advice: 'A.' },
      { kind: 'offset', message: 'O' },
      { kind: 'step', likelySolar: true, message: 'L' },
    ];
    expect(sharedLines(shared, 'note')).toEqual(['Network: S. A.', 'Network: O.', 'Network: L.']);
    expect(['act', 'watch'].map((severity) => sharedLines(shared, severity).length)).toEqual([1, 2]);
  });
});

test('check is quiet on a sound radar, until its hits are older than --to', () => {
  expect(sunhit(['check', list, '--flux', flux])).toMatchObject({ status: 0, stdout: '' });
  for (const range of [
    ['--to', 'now'],
    ['--from', '30d', '--to', 'now'],
  ]) {
    expect(sunhit(['check', list, '--flux', flux, ...range])).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('the last was on 2024-06-28'),
    });
  }
});

test('tilt finds the one leaning pedestal', () => {
  const leaning = sunhitJson(['tilt', history]).filter(({ direction }) => direction !== null);
  expect(leaning).toMatchObject([
    { radar: 'sim005', tilt: expect.closeTo(0.1, 1.5), direction: expect.closeTo(60, -1) },
  ]);
});

describe('--config', () => {
  test('renames a radar, corrects it from a date on, and moves a limit', () => {
    const config = configFile(
      '[alerts]\npointing = 0.01\n[[radar]]\nname = "Hill"\nids = ["NOD:sim001"]\n[[radar]]\nname = "Hill"\nfrom = 2024-04-01\nradarConstant = 72\n',
    );
    const args = [list, '--period', 'month', '--to', '2024-04'];
    const [plain, corrected] = [
      sunhitJson(['fit', ...args]),
      sunhitJson(['fit', ...args, '--config', config]),
    ];
    expect(corrected).toMatchObject(
      [0, 2].map((shift, i) => ({ radar: 'Hill', peakPower: expect.closeTo(plain[i].peakPower - shift, 3) })),
    );
    expect(sunhit(['check', list, '--config', config]).stdout).toMatch(/Hill: azimuth bias is .* past 0.01°/);
  });

  test('warns of an entry that no radar matches', () => {
    const { stderr } = sunhit(['fit', list, '--config', configFile('[[radar]]\nname = "SIM001"')]);
    expect(stderr).toContain('no radar in the input is called SIM001; it has sim001');
  });

  test('refuses a faulty file, and names it', () => {
    expect(sunhit(['fit', list, '--config', configFile('[fit]\n\noutlierDb = 1,5')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('sunhit.toml: line 3: 1,5 has a decimal comma'),
    });
  });

  test('without it, a scan loads neither the TOML parser nor the schema', () => {
    const probe = join(scratch(), 'probe.cjs');
    writeFileSync(probe, "process.on('exit', () => console.log(Object.keys(require.cache).join()))");
    const loads = (...args) =>
      /smol-toml|valibot/.test(run(process.execPath, ['-r', probe, BIN, 'scan', scratch(), ...args]).stdout);
    expect([loads(), loads('--config', configFile(''))]).toEqual([false, true]);
  });
});
