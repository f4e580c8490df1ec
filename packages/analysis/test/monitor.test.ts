// Monitoring on fitted hits. severity.test.ts tries its rules on made-up fits.
import { expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import {
  ALERT_THRESHOLDS,
  presentFit,
  radarFitter,
  resolveSettings,
  reviewNetwork,
  reviewRadar,
  watchRadar,
} from '../src/index.js';
import { cloud, DAY, START, seeds } from './cloud.js';
import { reviewOf } from './history.js';

const settings = resolveSettings(ALERT_THRESHOLDS);
const flux = new Map(seeds(400).map((day) => [START / DAY + day - 1, 90]));
/** The peak at which the hits of `cloud` show no receiver bias under that flux. */
const SOUND = { x: 0.02, y: -0.03, zdr: 0, peak: -104.2 };

/** A radar with 30 hits a day, whose faults are a function of the day. */
function history(seed, days, faultsOn = (_day) => ({}), radar = 'test', period = 'auto') {
  const hitsOn = (day) =>
    cloud({ seed: 1000 * seed + day, day, count: 30, fields: { radar }, ...SOUND, ...faultsOn(day) });
  return radarFitter(
    seeds(days).flatMap((day) => hitsOn(day - 1)),
    { flux, period },
  );
}
const alertsOf = (...fitters) => reviewOf(fitters).alerts;
const dayOf = ({ date }) => (Date.parse(date) - START) / DAY;

test.each([
  ['azimuthBias', 'x', 0.1],
  ['elevationBias', 'y', -0.1],
  ['zdr', 'zdr', 0.3],
  ['receiverBias', 'peak', -0.3],
])('a step in %s is dated within two days at 30 hits a day', (series, fault, size) => {
  for (const seed of seeds(20)) {
    const stepDay = 30 + seed;
    const fitter = history(seed, 80, (day) => ({ [fault]: SOUND[fault] + (day < stepDay ? 0 : size) }));
    const steps = alertsOf(fitter).filter(({ kind }) => kind === 'step');
    expect(
      steps.map((step) => step.series),
      `seed ${seed}`,
    ).toEqual([series]);
    expectWithin(dayOf(steps[0]), stepDay, 2, `seed ${seed}`);
    expectWithin(steps[0].value, size, Math.abs(size) / 3, `seed ${seed}`);
  }
});

test.each([8, 11, 14, 18])('a step is found in a series of only %i fits', (days) => {
  for (const seed of seeds(5)) {
    const fitter = history(seed, days, (day) => ({ x: day < days >> 1 ? -0.1 : 0.1 }));
    expect(alertsOf(fitter).map(dayOf), `seed ${seed}`).toEqual([days >> 1]);
  }
});

test('20 steady radar-years raise one false alert at most', () => {
  expect(seeds(20).flatMap((seed) => alertsOf(history(seed, 365))).length).toBeLessThanOrEqual(1);
});

test('a limit counts when it is significantly passed now, and says since when', () => {
  const limits = (faultsOn) => alertsOf(history(1, 60, faultsOn)).filter(({ kind }) => kind === 'limit');
  expect(limits(() => ({ x: 0.152 }))).toEqual([]);
  expect(limits((day) => ({ x: day < 40 ? 0.4 : 0 }))).toEqual([]);
  expect(limits((day) => ({ y: day < 40 ? 0 : -0.3 }))).toMatchObject([
    { series: 'elevationBias', date: '2024-04-13', value: expect.closeTo(-0.3, 1) },
  ]);
});

test('only an absolute receiver bias has a limit', () => {
  expect(alertsOf(history(1, 10, () => ({ peak: -107 })))).toMatchObject([
    { kind: 'limit', series: 'receiverBias' },
  ]);
  expect(alertsOf(history(1, 10, () => ({ peak: -107, fields: { defaults: ['antennaGainDb'] } })))).toEqual(
    [],
  );
});

test('a gross fault in the last fit alone is an alert', () => {
  const alerts = alertsOf(history(1, 30, (day) => ({ x: day < 29 ? 0 : 1 })));
  expect(alerts).toMatchObject([{ kind: 'limit', date: '2024-04-02', value: expect.closeTo(1, 1) }]);
});

test('the receiver is still watched after a change of quantity, and after the flux table ends', () => {
  const switched = history(1, 90, (day) => ({
    fields: { quantity: day < 75 ? 'DBZH' : 'TH' },
    peak: day < 82 ? SOUND.peak : -107,
  }));
  expect(alertsOf(switched).map(({ kind, series }) => `${kind} ${series}`)).toEqual([
    'limit receiverBias',
    'step receiverBias',
  ]);
  const hits = history(1, 60, (day) => ({ peak: day < 40 ? SOUND.peak : -107 })).hits.map(({ hit }) => hit);
  expect(alertsOf(radarFitter(hits, { flux: new Map([...flux].slice(0, 30)) }))).toMatchObject([
    { kind: 'step', series: 'flux', date: '2024-04-13' },
  ]);
});

test('hits that go on without giving a fit are a silence', () => {
  const fading = (later) => alertsOf(history(1, 40, (day) => (day < 30 ? {} : later)));
  expect(fading({ noise: 20 })).toMatchObject([{ kind: 'silence', date: '2024-04-02', severity: 'act' }]);
  expect(fading({ count: 3 })).toMatchObject([{ kind: 'silence', date: '2024-04-02', severity: 'watch' }]);
  expect(fading({ count: 3, x: 1 })).toMatchObject([
    { series: 'azimuthBias', severity: 'act' },
    { kind: 'silence' },
  ]);
});

test('a step far larger than the one that others share is not the sun’s', () => {
  const network = [0.5, 0.5, 0.5, 6].map((drop, i) =>
    history(i, 40, (day) => ({ peak: SOUND.peak - (day < 20 ? 0 : drop) }), `r${i}`),
  );
  const steps = alertsOf(...network).filter(({ kind }) => kind === 'step');
  expect(steps.map(({ likelySolar }) => likelySolar)).toEqual([false, true, true, true]);
});

test('a slow drift is no step', () => {
  expect(alertsOf(history(1, 120, (day) => ({ x: -0.14 + 0.0023 * day })))).toEqual([]);
});

test('the present fit starts at the last step, and shows the present values', () => {
  const fitter = history(1, 60, (day) => ({ y: day < 50 ? 0 : 0.3 }));
  const summary = watchRadar(fitter, settings);
  expectWithin(summary.presentValues.elevationBias.value, 0.3, 0.02);
  expect(presentFit(fitter, summary).fit).toMatchObject({
    start: '2024-04-23T00:00:00.000Z',
    elevationBias: summary.presentValues.elevationBias.value,
  });
});

test('hits that stop while other radars go on raise an alert, but not in polar night', () => {
  expect(alertsOf(history(1, 30), history(2, 20, undefined, 'mute'))).toMatchObject([
    { radar: 'mute', kind: 'silence', date: '2024-03-23', value: 10 },
  ]);
  const arctic = {
    ...watchRadar(history(1, 5), settings),
    site: { latitude: 70, longitude: 20 },
    goodFits: null,
    hitDays: { lastMs: Date.UTC(2024, 10, 20), usualGapDays: 1 },
  };
  expect(reviewNetwork([arctic], settings, { nowMs: Date.UTC(2025, 0, 10) }).alerts).toEqual([]);
  expect(reviewNetwork([arctic], settings, { nowMs: Date.UTC(2025, 1, 10) }).alerts).toHaveLength(1);
});

test('a step that most radars share is likely solar, and one that few share is not', () => {
  const network = (sharing) =>
    seeds(5).map((i) => history(i, 40, (day) => ({ x: i <= sharing && day >= 20 ? 0.1 : 0 }), `r${i}`));
  expect(alertsOf(...network(4)).map(({ likelySolar }) => likelySolar)).toEqual([true, true, true, true]);
  expect(alertsOf(...network(2)).map(({ likelySolar }) => likelySolar)).toEqual([false, false]);
});

test('the period asked for changes the fits, but not the verdict', () => {
  const [{ fits, ...daily }, { fits: months, ...monthly }] = ['day', 'month'].map((period) =>
    reviewRadar(
      history(1, 50, (day) => ({ x: day < 45 ? 0 : 0.25 }), 'test', period),
      settings,
    ),
  );
  expect([fits.length, months.length, daily.alerts[0].severity]).toEqual([50, 2, 'act']);
  expect(monthly).toEqual(daily);
});

test.each([
  [14, 1],
  [4, 7],
  [1, 30],
])('a radar with %i hits a day is judged on fits of %i days', (count, days) => {
  const summary = watchRadar(
    history(1, 118, () => ({ count, x: 0.6 })),
    settings,
  );
  expect(summary.presentValues.azimuthBias.to <= '2024-06-29').toBe(true);
  expect([summary.periodDays, summary.alerts]).toMatchObject([
    expect.closeTo(days, -0.5),
    [{ series: 'azimuthBias', severity: 'act' }],
  ]);
});

test('a radar that never gives a fit has no alert, but a reason', () => {
  expect(reviewOf(history(1, 2, () => ({ count: 2 })))).toMatchObject({
    alerts: [],
    radars: [{ state: 'unknown', reason: expect.stringContaining('too few hits') }],
  });
});

test('a radar whose hits come every fourth day is silent only after three such gaps', () => {
  const sparse = history(1, 41, (day) => ({ count: day % 4 ? 0 : 30 }));
  expect([51, 53].map((day) => reviewOf(sparse, { nowMs: START + day * DAY }).alerts.length)).toEqual([0, 1]);
});
