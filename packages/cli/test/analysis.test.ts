import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { BIN, expectWithin, must, scratchFolders, sunhit, sunhitJson } from '../../../test/support.js';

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

test('check finds the simulated faults on their dates, with status 3', () => {
  const { status, stdout } = sunhit(['check', history, '--flux', flux, '--format', 'json']);
  const dateOf = (radar) => readTruth(history)[radar].change.from;
  expect([
    status,
    JSON.parse(stdout).map(({ radar, kind, series, date }) => [radar, kind, series, date]),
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

  test.each([
    ['[fit]\nmin_elevation = 2', 'fit.min_elevation is unknown; did you mean minElevation?'],
    ['[alert]', 'did you mean alerts?'],
    ['outlierDb = 2', 'it belongs under [fit]'],
    ['[[radar]]\nnme = "a"', 'radar[1].nme is unknown; did you mean name?'],
    ['[[radar]]\nname = "a"\nbeamWidth = 40', 'radar[1].beamWidth must be a number from 0.2 to 5, not 40'],
    ['[[radar]]\nname = "a"\nfrom = "March"', 'from must be a date'],
    ['[[radar]]\nname = "a"\nids = ["x"]\n[[radar]]\nname = "b"\nids = ["x"]', '"x" stands for both a and b'],
    ['[fit]\n\noutlierDb = 1,5', 'line 3'],
  ])('refuses %j', (text, message) => {
    expect(sunhit(['fit', list, '--config', configFile(text)])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
