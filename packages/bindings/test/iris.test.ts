import { ruleOut } from '@sunhit/analysis';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IRIS } from '../src/formats/iris/format.js';
import { whenReady } from '../src/io/pending.js';
import { bytesSource } from '../src/io/source.js';
import { irisFile, RECORD } from './iris-file.js';
import { DAWN_MS, fuzz, NIGHT_MS, scanBytes, scanInBlocks, withVolume } from './made-files.js';

const near = (value, digits = 2) => expect.closeTo(value, digits);
const elevationsOf = ({ hits }) => hits.map(({ elevation }) => Math.floor(elevation));

test('a hit has the place, time and hardware that the file states, but no absolute calibration', async () => {
  const { hits, warnings, notes, format } = await scanBytes(irisFile());
  expect([format, warnings, notes]).toEqual(['iris', [], []]);
  expect(hits).toMatchObject([
    {
      radar: 'Test, Radar',
      longitude: -5.25,
      time: '2024-06-01T05:00:03.250Z',
      azimuth: near(60.5),
      elevation: near(5.05),
      power: near(-105, 1),
      quantity: 'DBZH',
      zdr: 0.5,
      beamWidth: 0.95,
      wavelengthCm: 5.33,
      pulseWidthUs: 0.8,
      defaults: ['radarConstant', 'antennaGainDb', 'receiverLossDb'],
    },
  ]);
});

test.each([
  ['16-bit types', { types: [8, 9, 12] }, { quantity: 'TH', power: near(-105), zdr: 0.5 }],
  ['a type in both widths', { types: [1, 8] }, { powerSd: near(0) }],
  ['the vertical channel', { types: [8, 62] }, { zdrQuantity: 'TV', zdr: near(0.75) }],
  ['extended headers', { types: [0, 2] }, { time: '2024-06-01T05:00:03.583Z' }],
  ['empty rays', { emptyRays: [0, 7, 59] }, { azimuth: near(60.5), zdr: 0.5 }],
  ['no gas correction', { types: [9], gas: 0 }, { power: near(-105) }],
  ['one sweep of its task', { elevations: [30, 20, 5, 1], kept: [3] }, { time: '2024-06-01T05:00:47.250Z' }],
  ['a sector', { mode: 1 }, { azimuth: near(60.5) }],
  ['UTC beside a zone', { minutesWest: 360 }, { time: '2024-06-01T05:00:03.250Z' }],
  [
    'local time',
    { startMs: DAWN_MS - 6 * 3.6e6, flags: 0, minutesWest: 360 },
    { time: '2024-06-01T05:00:03.000Z' },
  ],
  [
    'summer time',
    { startMs: DAWN_MS + 2 * 3.6e6, flags: 0x400, minutesWest: -60 },
    { time: '2024-06-01T05:00:03.000Z' },
  ],
])('a file with %s is read', async (_, options, hit) => {
  expect(await scanBytes(irisFile(options))).toMatchObject({ hits: [hit], warnings: [] });
});

test('sweeps have their quantities, gates and angles below the horizon', async () => {
  const facts = await withVolume(
    irisFile({ elevations: [-0.5], types: [0, 2, 3, 99], emptyRays: [3] }),
    ({ sweeps }) => {
      const sweep = sweeps[0].open('DBZH');
      return [
        sweeps[0].quantities(),
        sweep.rays,
        sweep.rangeStartKm,
        sweep.elevation,
        sweep.rayElevation(0),
        sweep.rayAzimuth(358),
      ];
    },
  );
  expect(facts).toEqual([['DBZH', 'VEL', 'type 99'], 359, 0.5, near(-0.5), near(-0.45), near(359.5)]);
});

test.each([
  [{ mode: 2 }, 'RHI'],
  [{ mode: 3 }, 'by hand'],
  [{ elevations: [90] }, 'vertical'],
])('%j is named for what it is', async (options, words) => {
  await expect(scanBytes(irisFile(options))).rejects.toMatchObject({
    code: 'not-radar-data',
    message: expect.stringContaining(words),
  });
});

test('only the headers are read at night, and by day only the sweep near the sun', async () => {
  const elevations = [40, 30, 5, 20, 25];
  expect(await scanInBlocks(irisFile({ startMs: NIGHT_MS, elevations }))).toMatchObject({
    miss: 'night',
    bytesRead: 3 * 2048,
  });
  const bytes = irisFile({ elevations });
  const { hits, bytesRead } = await scanInBlocks(bytes);
  expect(hits).toEqual((await scanBytes(bytes)).hits);
  expect([hits.length, bytesRead < bytes.length / 3]).toEqual([1, true]);
});

test('a cut-off file is named, by night too, and keeps the hits of its whole sweeps', async () => {
  const bytes = irisFile({ elevations: [5, 6, 7] });
  const sweepBytes = (bytes.length - 2 * RECORD) / 3;
  for (const length of [2 * RECORD + sweepBytes, 3 * RECORD + sweepBytes, 2 * RECORD + sweepBytes + 777]) {
    const scan = await scanBytes(bytes.subarray(0, length));
    expect([elevationsOf(scan), scan.warnings.at(-1)]).toEqual([[5], expect.stringContaining('cut off')]);
  }
  const night = irisFile({ startMs: NIGHT_MS });
  expect((await scanBytes(night.subarray(0, -RECORD))).warnings).toEqual([
    'the file is cut off in or after sweep 2',
  ]);
  await expect(scanBytes(night.subarray(0, RECORD + 500))).rejects.toThrow('cut off in its header');
});

test('a file that was trimmed with its counts set right is sound', async () => {
  const bytes = irisFile();
  bytes.writeInt32LE(1e8, 4);
  expect((await scanBytes(bytes)).warnings).toEqual([]);
});

test('a blanked record costs only its sweep', async () => {
  const bytes = irisFile({ elevations: [5, 6, 7] });
  const middle = RECORD * Math.floor((2 + bytes.length / RECORD) / 2);
  const scan = await scanBytes(bytes.fill(0, middle, middle + RECORD));
  expect([elevationsOf(scan), scan.warnings]).toEqual([
    [5, 7],
    [expect.stringMatching(/^sweep 2: damaged IRIS/)],
  ]);
});

test('the limit on rays holds', async () => {
  const bytes = irisFile({ elevations: [5] });
  bytes.writeUInt16LE(30_000, 2 * RECORD + 12 + 30);
  await expect(scanBytes(bytes)).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test('any damage gives a SunhitError or a result', async () => {
  const fields = [94, 100, 106, 178, 182, 1264, 1274, 1280, 1282, 1284, 1424, 1428, 1430, 1436].flatMap(
    (at) => [RECORD + at, RECORD + at + 1],
  );
  const places = fc.oneof(fc.constantFrom(...fields), fc.integer({ min: 2 * RECORD, max: 2 * RECORD + 300 }));
  await fuzz(irisFile({ elevations: [5, 6], types: [0, 2, 5] }), places);
});

test('the start of a file outlines all its sweeps', async () => {
  const preview = (options) =>
    whenReady(() =>
      IRIS.preview({ source: bytesSource(irisFile(options).subarray(0, 3 * RECORD)), name: 'f' }),
    );
  const { sweeps } = await preview({ elevations: [20, 5] });
  expect(sweeps.map((sweep) => ruleOut(sweep.outline(), 5))).toEqual(['sun-not-near', null]);
  expect([await preview({ mode: 2 }), await preview({ elevations: [90] })]).toEqual([undefined, undefined]);
});

test('an outline covers the times of its rays', async () => {
  const [{ earliestMs, latestMs }, sweep] = await withVolume(
    irisFile({ elevations: [1, 2, 3] }),
    ({ sweeps }) => [sweeps[2].outline(), sweeps[2].open('DBZH')],
  );
  expect([earliestMs <= sweep.rayTimeMs(0), latestMs >= sweep.rayTimeMs(359)]).toEqual([true, true]);
});
