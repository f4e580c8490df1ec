// From hits to alerts and tilts through the library.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import {
  checkHits,
  checkNetwork,
  fitHits,
  fitTilt,
  readConfig,
  readFlux,
  readHits,
  sunPosition,
} from '@sunhit/bindings';
import { describe, expect, test } from 'vitest';
import { DATA, dataTest, expectWithin } from '../../../test/support.js';

const DAY = 86_400_000;
const START = Date.UTC(2024, 2, 1);
const flux = new Map(Array.from({ length: 200 }, (_, day) => [START / DAY + day, 90]));
const hitsOf = (faults = {}, days = 8) =>
  simulateHits({ ...SOUND_RADAR, ...faults }, { startMs: START, days, seed: 1 });
const two = [...hitsOf({ name: 'a', azimuthBias: 0.6 }), ...hitsOf({ name: 'b', zdr: 0.4 })];

describe('following the advice removes the fault', () => {
  test.each([
    ['azimuth', { azimuthBias: 0.4 }, 'anticlockwise'],
    ['azimuth', { azimuthBias: -0.4 }, '° clockwise'],
    ['elevation', { elevationBias: 0.3 }, 'lower'],
    ['elevation', { elevationBias: -0.3 }, 'higher'],
    ['zdr', { zdr: -0.5 }, 'too low'],
    ['power', { receiverBias: 2 }, 'too high'],
  ])('%s, for %j', async (field, faults, direction) => {
    const hits = hitsOf(faults);
    const [{ advice, correction }, ...others] = await checkHits(hits, { flux });
    const added = Number(/add ([-+][\d.]+)/i.exec(advice)[1]);
    expect([advice, others]).toEqual([expect.stringContaining(direction), []]);
    expectWithin(added, correction, 0.005);
    const corrected = hits.map((hit) => ({ ...hit, [field]: hit[field] + added }));
    const { alerts, radars } = await checkNetwork(corrected, { flux });
    const [[series, size]] = Object.entries(faults);
    expect(alerts).toEqual([]);
    expectWithin(radars[0].presentValues[series].value, 0, Math.abs(size) / 10);
  });

  test.each([
    [52, 90, 'fast'],
    [52, -120, 'slow'],
    [-35, 120, 'fast'],
  ])('the clock, at %i° and %i s off', async (latitude, seconds, word) => {
    const hits = hitsOf({ site: { latitude, longitude: 5 } }).map((hit) => {
      const sun = sunPosition(hit, Date.parse(hit.time) + 1000 * seconds);
      return { ...hit, sunAzimuth: sun.azimuth, sunElevation: sun.elevation };
    });
    const [{ advice }] = await checkHits(hits);
    const [, size, said] = /clock is probably about (\d+) s (\w+)/.exec(advice);
    expect(said).toBe(word);
    expectWithin(Number(size), Math.abs(seconds), 10);
  });
});

test('severity narrows the alerts, but not the radars’ states', async () => {
  const { alerts, radars } = await checkNetwork(two, { severity: 'act' });
  expect([alerts.map(({ radar }) => radar), radars.map(({ state }) => state)]).toEqual([
    ['a'],
    ['act', 'watch'],
  ]);
  expect(await checkHits(two, { severity: 'watch' })).toHaveLength(2);
});

test('a configuration is taken as options, in every form', async () => {
  const config = await readConfig(
    '[alerts]\nzdrDb = 0.5\n[[radar]]\nname = "Hill"\nids = ["a"]\n[[accept]]\nradar = "a"\nseries = "azimuthBias"\nvalue = 0.6\n',
  );
  const byHand = {
    alerts: { zdrDb: 0.5 },
    radars: [{ name: 'Hill', ids: ['a'] }],
    accept: [{ radar: 'Hill', series: 'azimuthBias', value: 0.6, until: '2024-03-08' }],
  };
  for (const options of [config, { config }, byHand, { ...byHand, config: { alerts: { zdrDb: 0.1 } } }]) {
    const alerts = await checkHits(two, options);
    expect([alerts, alerts.warnings]).toMatchObject([
      [{ radar: 'Hill', severity: 'note', accepted: true }],
      [],
    ]);
  }
});

test('entries correct the hits from their date on, and radar, from and to select', async () => {
  const selection = { from: '2024-03-03', to: '2024-03-04' };
  const plain = await fitHits(two, { ...selection, radar: ['b'] });
  const radars = [{ name: 'Hill', ids: ['b'], from: '2024-03-04', radarConstant: 72 }];
  expect(await fitHits(two, { ...selection, radar: 'b', radars })).toMatchObject([
    { radar: 'Hill', start: '2024-03-03T00:00:00.000Z', peakPower: expect.closeTo(plain[0].peakPower, 2) },
    {
      radar: 'Hill',
      start: '2024-03-04T00:00:00.000Z',
      peakPower: expect.closeTo(plain[1].peakPower - 2, 2),
    },
  ]);
  expect(
    await fitHits(two, { radar: 'b', from: new Date('2024-03-03'), to: Date.parse('2024-03-05') }),
  ).toEqual(plain);
});

test('silence is measured up to `to`, also for a radar without a selected hit', async () => {
  const silent = { kind: 'silence', date: '2024-03-08', value: 23 };
  expect(await checkHits(hitsOf(), { to: '2024-03' })).toMatchObject([silent]);
  expect(await checkHits(hitsOf(), { from: '2024-03-20', to: '2024-03' })).toMatchObject([silent]);
  expect(await checkNetwork(hitsOf(), { to: '2024-02' })).toMatchObject({
    alerts: [],
    radars: [{ state: 'unknown' }],
    warnings: ['sim001 could not be checked: no hits in the selected time.'],
  });
  expect(await checkHits([])).toEqual([]);
});

test('fitTilt finds a lean, within the limits of the options', async () => {
  const hits = hitsOf({ tilt: { lean: 0.1, direction: 60 } }, 120);
  expect(await fitTilt(hits)).toMatchObject([
    { status: 'ok', tilt: expect.closeTo(0.1, 1.5), direction: expect.closeTo(60, -1.3) },
  ]);
  expect(await fitTilt(hits, { tilt: { minAzimuthSpread: 0.9 } })).toMatchObject([
    { status: 'narrow-azimuths' },
  ]);
});

test.each([
  [{ Period: 'all' }, 'The option "Period" is unknown and was ignored. Did you mean period?'],
  [{ minHits: 5 }, 'Pass it as fit: { minHits }.'],
  [{ colour: 1 }, 'There are: period, method'],
  [{ config: { alert: {} } }, '"config.alert" is unknown and was ignored. Did you mean alerts?'],
  [{ radar: ['a', 'b', 'c'] }, 'the input has no radar c; it has a, b'],
  [{ radars: [{ name: 'A' }, { name: 'b' }] }, 'no radar in the input is called A; it has a, b'],
  [{ accept: [{ radar: 'c', series: 'silence' }] }, 'no radar in the input is called c'],
])('%j gives a warning, and the same result', async (options, message) => {
  const heard = [];
  const fits = await fitHits(two, { ...options, onWarning: (warning) => heard.push(warning) });
  expect([fits.warnings, heard]).toEqual(Array(2).fill([expect.stringContaining(message)]));
  expect(fits).toStrictEqual(await fitHits(two));
});

test('checkHits and fitTilt warn too, and of a flux table that ends too soon', async () => {
  for (const call of [checkHits, fitTilt])
    expect((await call(two, { colour: 1, size: undefined })).warnings).toHaveLength(1);
  expect((await checkHits(two, { flux: new Map([...flux].slice(0, 2)) })).warnings).toEqual([
    expect.stringContaining('lacks the days of 6 of the fits'),
  ]);
});

test.each([
  [{ severity: 'urgent' }, 'The severity must be act, watch, note'],
  [{ from: 2024 }, 'from must be a Date, milliseconds, or text'],
  [{ to: 'March' }, 'to must be'],
  [{ from: '2024-04', to: '2024-03' }, 'from must be before to'],
  [{ radar: [{ name: 'a' }] }, 'entries go under radars'],
  [{ radars: ['a'] }, 'radars[0] must be an entry with a name; to select radars, use the option radar'],
  [{ radars: [{ name: 'a', beamWidth: 40 }] }, 'radars[0].beamWidth must be a number'],
  [{ thresholds: { pointing: 1 } }, 'pass it as alerts: { pointing }'],
  [{ alerts: { pointin: 1 } }, 'no threshold "pointin"'],
  [{ config: 'sunhit.toml' }, 'config must be an object'],
])('%j is refused in words', async (options, message) => {
  await expect(checkHits(two, options)).rejects.toMatchObject({
    code: 'invalid-argument',
    message: expect.stringContaining(message),
  });
});

test('sunPosition takes a hit and its time', () => {
  const [hit] = two;
  expectWithin(sunPosition(hit, hit.time).azimuth, hit.sunAzimuth, 0.001);
  expect(() => sunPosition(hit, 'noon')).toThrow(expect.objectContaining({ code: 'invalid-argument' }));
});

const realHits = (name) => readHits(join(DATA, name));
const realFlux = () => readFlux(join(DATA, 'flux/fluxtable.txt'));

dataTest(
  'real events are found, whatever the period',
  async () => {
    const hits = (
      await Promise.all(['network/KATX.asc.gz', 'network/KMBX.asc.gz', 'hit-lists/KABX.asc.gz'].map(realHits))
    ).flat();
    const alerts = await checkHits(hits, { flux: await realFlux(), period: 'month' });
    expect(alerts.filter(({ severity }) => severity === 'act')).toMatchObject([
      { radar: 'KATX', series: 'elevationBias', date: '2019-06-22', correction: expect.closeTo(1.4, 1) },
    ]);
    expect(alerts).toContainEqual(
      expect.objectContaining({ radar: 'KABX', series: 'azimuthBias', severity: 'watch' }),
    );
    expect(alerts).toContainEqual(
      expect.objectContaining({ radar: 'KMBX', date: '2019-04-23', severity: 'note' }),
    );
  },
  120_000,
);

dataTest(
  'in a real network few radars are act, and nine in ten planted faults are within five days',
  async () => {
    const [from, faultDay, to] = ['2019-07-01', '2019-07-27', '2019-07-31'];
    const hits = [];
    for (const name of readdirSync(join(DATA, 'network')))
      hits.push((await realHits(`network/${name}`)).filter(({ time }) => time >= from && time < '2019-08'));
    const options = { flux: await realFlux(), severity: 'act', to };
    const acts = new Set((await checkHits(hits.flat(), options)).map(({ radar }) => radar));
    expect(acts).toContain('KATX');
    expect(acts.size).toBeLessThanOrEqual(0.15 * hits.length);

    // Each radar gets one fault at a time, so that none is shared by most.
    const faults = [
      ['azimuth', 0.25, 'azimuthBias'],
      ['elevation', 0.25, 'elevationBias'],
      ['zdr', 0.6, 'zdr'],
      ['power', 2, 'receiverBias'],
    ];
    let found = 0;
    for (let round = 0; round < 8; round++) {
      const faultOf = (i) => faults[(i + round) % 4];
      const planted = hits.flatMap((own, i) => {
        const [field, size] = faultOf(i);
        const shift = (i + round) % 8 < 4 ? size : -size;
        return own.map((hit) =>
          hit.time < faultDay || hit[field] === null ? hit : { ...hit, [field]: hit[field] + shift },
        );
      });
      const alerts = await checkHits(planted, options);
      found += hits.filter(([{ radar }], i) =>
        alerts.some((alert) => alert.radar === radar && alert.series === faultOf(i)[2]),
      ).length;
    }
    expect(found / (8 * hits.length)).toBeGreaterThanOrEqual(0.9);
  },
  300_000,
);
