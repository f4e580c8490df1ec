// Hit lists as spreadsheets, pandas and people leave them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isoTime } from '@sunhit/analysis';
import { readFlux, readHits } from '@sunhit/bindings';
import { hitListReader } from '@sunhit/bindings/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATA, dataTest, must, scratchFolders } from '../../../test/support.js';

const scratch = scratchFolders();
const HEADER = 'radar;time;azimuth;elevation;sunAzimuth;sunElevation;power;zdr;latitude;longitude\n';
const row = ({ radar = 'a', time = '2016-09-10T15:25:19Z', power = '-110.25', zdr = '', site = ';' }) =>
  `${radar};${time};78.5;0.5;78.2;0.3;${power};${zdr};${site}\n`;
const read = async (fields) => (await readHits(Buffer.from(HEADER + row(fields))))[0];

test.each([
  '10.9.2016 15.25.19',
  '10.09.16 15:25:19',
  '10. 9. 2016 15:25:19',
  '2016/09/10 3:25:19 PM',
  '2016-09-10 18:25:19+03:00',
  '2016-09-10T12:55:19-0230',
  '2016-09-10 15:25:19 UTC',
  '20160910T152519Z',
  '20160910152519',
  '10-Sep-2016 15:25:19',
  'September 10, 2016 15:25:19',
  '1473521119',
  '1473521119000',
  '1473521119000000000',
])('the time %s is read', async (time) => {
  expect((await read({ time })).time).toBe('2016-09-10T15:25:19.000Z');
});

test.each([
  ['31.12.99 12:05 AM', '1999-12-31T00:05:00.000Z'],
  ['1.1.2020 12.05.01,25', '2020-01-01T12:05:01.250Z'],
])('%s is %s', async (time, expected) => {
  expect((await read({ time })).time).toBe(expected);
});

test.each([
  '20160910',
  '10.09.2016',
  '25:19.4',
  '9/10/2016 15:25',
  '2016-09-10 15:25 CEST',
  '2016-09-10 13:25 PM',
  '1.47352E+12',
])('the time %s is refused', async (time) => {
  await expect(read({ time })).rejects.toMatchObject({
    code: 'invalid-table',
    message: expect.stringContaining(time),
  });
});

test('a time is written as Date writes it', () => {
  const property = fc.property(fc.double({ min: -1e12, max: 7e12, noNaN: true }), fc.nat(2e8), (ms, step) => {
    for (const time of [ms, ms + step]) expect(isoTime(time)).toBe(new Date(time).toISOString());
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['2918', '62.9;27.4', '02918'],
  ['2918.0', ';', '02918'],
  ['12220.0', '53.8;15.8', '12220'],
  ['2918', '-33.7;151.2', '2918'],
  ['66', '62.9;27.4', '66'],
])('radar %s at %s is %s', async (radar, site, name) => {
  expect((await read({ radar, site })).radar).toBe(name);
});

test('a list whose decimal points were taken for thousands gives no hit, not even its rows that look sound', () => {
  const found = [];
  const reader = hitListReader('list', (hit) => found.push(hit), expect.unreachable);
  expect(() => reader.push(HEADER + row({ zdr: '21' }) + row({ power: '-110264' }))).toThrow(
    /line 3: power is -110264 instead of -110.264.*thousands separator/,
  );
  expect(found).toEqual([]);
});

test('KNMI’s fluxes become powers with the beam and antenna of the latest comments', async () => {
  const volume = (name, beam) => `#ICAO name of NEXRAD radar   : ${name}
#Beam width of antenna (deg) : ${beam}
#Effective antenna area (m2) : 28.00
#Latitude of NEXRAD radar    :   40.5
#   Date   Time Elevatn Azimuth ElevSun AzimSun Ngate H_dBsfu V_dBsfu Refl ZDR WnPnRx.xx
20190102 030405   4.500 277.000   4.600 277.400   900  16.000    -nan   TH  TV W4P4R0.10
20190102 030406   4.500 278.000   4.600 277.400   900  16.000  15.750   TH  TV W4P2R1.00
`;
  const hits = await readHits(Buffer.from(volume('KAAA', '0.90') + volume('KBBB', '1.10')));
  expect(hits[0]).toMatchObject({
    time: '2019-01-02T03:04:05.000Z',
    azimuth: 277,
    elevation: 4.5,
    sunAzimuth: 277.4,
    gates: 900,
    latitude: 40.5,
  });
  expect(hits.map((hit) => [hit.radar, hit.beamWidth, hit.rayWidth, hit.pulseWidthUs, hit.zdr])).toEqual([
    ['KAAA', 0.9, 0.1, 4.71, null],
    ['KAAA', 0.9, 1, 1.57, 0.25],
    ['KBBB', 1.1, 0.1, 4.71, null],
    ['KBBB', 1.1, 1, 1.57, 0.25],
  ]);
  // 16 dB sfu is −114 dBm/MHz on each m², and one polarisation gets half; the sun's disc costs 0.62 dB.
  expect(hits[0].power).toBeCloseTo(-114 + 10 * Math.log10(28 / 2) - 0.62, 1);
  expect(hits[2].power - hits[0].power).toBeCloseTo(0.2, 1);
});

dataTest('the re-saved samples are read', async () => {
  const sample = (name) => readHits(`${DATA}/resaved/${name}`);
  for (const name of [
    'finnish-time.csv',
    'two-digit-year.csv',
    'pandas-epoch.jsonl',
    'numbers-as-text.jsonl',
  ]) {
    expect((await sample(name))[0], name).toMatchObject({
      time: expect.stringContaining('2016-09-10T03:25:19'),
      power: -114.136,
      zdr: 0.223,
      defaults: ['pulseWidthUs', 'antennaGainDb', 'receiverLossDb'],
    });
  }
  expect(await sample('wmo-after-pandas.csv')).toEqual(await sample('wmo-original.csv'));
  await expect(sample('hits.xlsx')).rejects.toThrow('Save the sheet as CSV');
  await expect(sample('date-only.csv')).rejects.toThrow('no time of day');
  await expect(sample('opened-in-german-calc.csv')).rejects.toThrow('thousands separator');
});

test('a row that cannot be read is left out only on request, and one that KNMI could not measure with a warning', async () => {
  const list = Buffer.from(HEADER + row({ power: 'x' }) + row({}));
  const errors = [];
  expect(
    await readHits(list, { name: 'a.csv', onBadRow: (error) => errors.push(error.message) }),
  ).toHaveLength(1);
  expect(errors).toEqual(['a.csv: line 2: power is "x", which is no number']);
  const knmi =
    '# Date Time Elevatn Azimuth ElevSun AzimSun H_dBsfu\n20190102 030405 4.5 277 4.6 277.4 -nan\n20190102 030405 4.5 278 4.6 277.4 16';
  const hits = await readHits(Buffer.from(knmi));
  expect([hits.length, hits.warnings]).toEqual([1, [expect.stringContaining('line 2: hdbsfu is missing')]]);
});

test('lists and a flux table are found in an archive, among other files', async () => {
  const cwd = scratch();
  const files = {
    'a.csv': HEADER + row({ radar: 'a' }),
    'b.csv': HEADER + row({ radar: 'b' }),
    README: 'Sun hits',
    'c.png': Buffer.from('\x89PNG\0', 'latin1'),
    flux: 'fluxdate fluxobsflux\n19700103 150\n',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  must('tar', ['czf', 'all.tgz', ...Object.keys(files)], { cwd });
  must('tar', ['czf', 'none.tgz', 'README', 'c.png'], { cwd });
  expect((await readHits(join(cwd, 'all.tgz'))).map(({ radar }) => radar)).toEqual(['a', 'b']);
  expect([...(await readFlux(join(cwd, 'all.tgz')))]).toEqual([[2, 150]]);
  await expect(readHits(join(cwd, 'none.tgz'))).rejects.toMatchObject({ code: 'not-radar-data' });
  await expect(readHits(readFileSync(join(cwd, 'all.tgz')).subarray(0, 200))).rejects.toMatchObject({
    code: 'damaged-file',
  });
});
