import { readFileSync } from 'node:fs';
import { Body, Equator, Horizon, Observer } from 'astronomy-engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATA, dataTest, expectWithin } from '../../../test/support.js';
import { rangeAtHeightKm } from '../src/atmosphere.js';
import { expectedWidths } from '../src/beam.js';
import { fluxAtWavelength, fluxOfDay, fluxOffsetDb } from '../src/flux.js';
import {
  apparentElevation,
  applyOverrides,
  distinctHits,
  knmiScanLossDb,
  quantile,
  scanLossDb,
  sunAt,
  trueElevation,
  utcMs,
  wrap180,
} from '../src/index.js';
import { packedUtcMs } from '../src/units.js';
import { hitAt, START } from './cloud.js';

dataTest('the sun is within 0.002° of 300 reference positions', () => {
  const rows = readFileSync(`${DATA}/sun-positions.csv`, 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(300);
  for (const [time, latitude, longitude, azimuth, geometric, apparent] of rows.map((row) => row.split(','))) {
    const sun = sunAt({ latitude: +latitude, longitude: +longitude }, Date.parse(time));
    expectWithin(wrap180(sun.azimuth - +azimuth), 0, 0.002, time);
    expectWithin(sun.trueElevation, +geometric, 0.002, time);
    expectWithin(sun.elevation, +apparent, 0.002, time);
  }
});

test('the interpolated sun is the ephemeris’s own, to 0.0001°', () => {
  const angle = (limit) => fc.integer({ min: -100 * limit, max: 100 * limit }).map((n) => n / 100);
  const property = fc.property(
    angle(85),
    angle(180),
    fc.integer({ min: 6e8, max: 2.1e9 }),
    (latitude, longitude, seconds) => {
      const [date, observer] = [new Date(1000 * seconds), new Observer(latitude, longitude, 0)];
      const { ra, dec } = Equator(Body.Sun, date, observer, true, true);
      const { azimuth, altitude } = Horizon(date, observer, ra, dec);
      const sun = sunAt({ latitude, longitude }, +date);
      expectWithin(sun.trueElevation, altitude, 1e-4);
      expectWithin(wrap180(sun.azimuth - azimuth) * Math.cos((altitude * Math.PI) / 180), 0, 1e-4);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('refraction, gas loss, widths and scan loss have their published values', () => {
  for (const [elevation, lift] of [
    [0, 0.58524],
    [1, 0.44178],
    [10, 0.09872],
  ]) {
    expectWithin(apparentElevation(elevation) - elevation, lift, 1e-5);
    expectWithin(trueElevation(elevation + lift), elevation, 1e-5);
  }
  expectWithin(0.008 * rangeAtHeightKm(1, 8.4), 2.061, 0.001);
  expectWithin(0.008 * rangeAtHeightKm(10, 8.4), 0.381, 0.001);
  expectWithin(expectedWidths(1, 1).elevation, 1.058, 0.004);
  expectWithin(expectedWidths(1, 1).azimuth, 1.286, 0.004);
  expectWithin(expectedWidths(1, 0.5).azimuth, 1.114, 0.004);
  expectWithin(scanLossDb(1, 1), 1.3025, 0.01);
  expectWithin(scanLossDb(1, 0.5), 0.7, 0.01);
});

test('days that the calendar lacks are no dates', () => {
  expect(utcMs(2024, 2, 29, 23, 59, 59.5)).toBe(Date.parse('2024-02-29T23:59:59.500Z'));
  expect([utcMs(2023, 2, 29), utcMs(2023, 9, 31), utcMs(2023, 13, 1), utcMs(2023, 1, 1, 24)]).toEqual(
    Array(4).fill(Number.NaN),
  );
  expect([utcMs(2023, 7, 31), utcMs(2023, 8, 31), utcMs(2023, 12, 31)].every(Number.isFinite)).toBe(true);
});

test('a true wavelength does not move the flux of a list that holds fluxes', () => {
  const hit = hitAt(START, 0, 0, -100, { radarConstant: null, wavelengthCm: 10.7 });
  const corrected = applyOverrides(hit, [{ name: 'test', wavelengthCm: 11.1 }]);
  expectWithin(corrected.power + fluxOffsetDb(corrected), hit.power + fluxOffsetDb(hit), 0.001);
});

test('overrides correct a stored hit once, from their date on', () => {
  const overrides = [
    { name: 'main', from: '2024-03-04T00:00:00.000Z', radarConstant: 70 },
    { name: 'main', ids: ['test'], radarConstant: 66, radarConstantV: 65, bandwidthMhz: 6 },
  ];
  const fields = { power: -100, zdr: 0, zdrQuantity: 'TV', defaults: ['radarConstant', 'antennaGainDb'] };
  const [before, after] = [START - 1, START].map((timeMs) =>
    applyOverrides(hitAt(timeMs, 0, 0, 0, fields), overrides),
  );
  expect(before).toMatchObject({ radar: 'main', power: -112, zdr: -1, defaults: ['antennaGainDb'] });
  expect(after).toMatchObject({ power: -116, zdr: -5 });
  expect(applyOverrides(after, overrides)).toEqual(after);
});

test('an entry gives a hit its radome loss, and a site only where it has none', () => {
  const entry = { name: 'test', radomeLossDb: 0.3, latitude: 60, longitude: 25 };
  expect(applyOverrides(hitAt(START, 0, 0, -100), [entry])).toMatchObject({
    radomeLossDb: 0.3,
    latitude: 60,
    longitude: 25,
  });
  expect(applyOverrides(hitAt(START, 0, 0, -100, { latitude: 50 }), [entry]).latitude).toBe(50);
});

test('the flux has Tapping’s value in all twelve columns, and no jump between them', () => {
  const quiet = [1980, 495, 255, 170, 126, 102, 88, 76, 72, 68, 64, 61];
  const active = [2047, 563, 324, 240, 197, 175, 166, 160, 168, 168, 164, 159];
  for (const column of quiet.keys()) {
    expectWithin(fluxAtWavelength(64, column + 1), quiet[column], 1e-9);
    expectWithin(fluxAtWavelength(164, column + 1), active[column], 1e-9);
  }
  expectWithin(fluxAtWavelength(64, 5.25), 120, 1e-9);
  expect([fluxAtWavelength(64, 0.8), fluxAtWavelength(64, 23)]).toEqual([1980, 61]);
});

test.each([
  ['a burst', [83, 94, 94, 311, 122, 114, 118], 3, 108],
  ['the first of two bursts', [100, 100, 100, 250, 240, 104, 104], 3, 100],
  ['a burst on the last day', [100, 102, 104, 250], 3, 104],
  ['a day after the table, whose last day is a burst', [100, 102, 104, 250], 4, 104],
  ['a steep rise', [100, 112, 125, 140, 157, 175], 3, 140],
  ['the peak of an active region', [214, 245, 274, 312, 291, 277, 264], 3, 312],
  ['a lone day', [250], 0, 250],
])('the flux of %s', (_, values, day, expected) => {
  expect(fluxOfDay(new Map(values.entries()), day, 3)).toBe(expected);
});

test('KNMI’s scan loss is that of an unwidened beam', () => {
  expectWithin(knmiScanLossDb(1, 1), 1.4, 0.01);
});

test('of two copies of a ray the better counts, in either order', () => {
  const copy = (fields, lateMs = 0) => hitAt(START + lateMs, 0, 0, -100, fields);
  for (const [better, worse] of [
    [copy({ zdr: 0.2 }), copy({})],
    [copy({}), copy({ zdr: 0.2, defaults: ['radarConstant'] })],
    [copy({ quantity: 'NOISEH' }, 900), copy({})],
  ]) {
    for (const hits of [
      [better, worse],
      [worse, better],
    ])
      expect(distinctHits(hits)).toEqual([{ hit: better, timeMs: Date.parse(better.time) }]);
  }
  expect(
    distinctHits([copy({}), { ...copy({}), sunAzimuth: 100.2 }, copy({}, 43_201_987)]).map(
      ({ timeMs }) => timeMs - START,
    ),
  ).toEqual([0, 0, 43_201_987]);
});

test('a quantile is that of the sorted values', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 40 }),
    fc.nat(100),
    (values, percent) => {
      const sorted = values.toSorted((a, b) => a - b);
      const place = ((values.length - 1) * percent) / 100;
      const expected = sorted[Math.floor(place)] * (1 - (place % 1)) + sorted[Math.ceil(place)] * (place % 1);
      expectWithin(quantile(values, percent / 100), expected, 1e-9);
    },
  );
  fc.assert(property, { seed: 1 });
});

test('a date and a time give the moment that Date gives, on every day from 1970 to 2199', () => {
  const wrong = [];
  for (let ms = 0; ms < Date.UTC(2200, 0, 1); ms += 86_400_000 - 1250) {
    const [date, time] = new Date(ms).toISOString().replace(/[-:Z]/g, '').split('T').map(Number);
    if (packedUtcMs(date, time) !== ms) wrong.push(ms);
  }
  expect(wrong).toEqual([]);
});
