// What a radar's days add to a fit, and how its errors follow them.
import { describe, expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import { median, radarFitter, residualAt } from '../src/index.js';
import { normal, seededRandom } from '../src/random.js';
import { cloud, coverage, fitAll, fits, riseAndSet, START, seeds, TRUTH, withNext } from './cloud.js';

const days = (count, ofDay) =>
  seeds(count).flatMap((seed) => riseAndSet({ seed, day: seed - 1, noise: 0.3, ...ofDay(seed - 1) }));
const daily = (hits, options = {}) => fits(hits, { period: 'day', ...options });

describe('errors', () => {
  test.each([0.01, 0.03])('cover the next day where the days wander by %f°', (sd) => {
    const random = seededRandom(1);
    const wander = (scale) => scale * sd * normal(random);
    const series = daily(
      days(250, () => ({ x: wander(1), y: wander(2), zdr: wander(5), peak: -103 + wander(15) })),
    );
    for (const name of ['azimuthBias', 'elevationBias', 'zdr', 'flux'])
      expectWithin(coverage(withNext(series), name), 0.95, 0.04, name);
  });

  test('are not widened by a step, which shows in full at once', () => {
    const series = daily(days(30, (day) => ({ y: day < 15 ? 0 : 0.3, zdr: day < 15 ? 0 : 0.6 })));
    expectWithin(series[14].elevationBias, 0, 0.015);
    expectWithin(series[15].elevationBias, 0.3, 0.015);
    expectWithin(series[15].zdr, 0.6, 0.06);
    expect(series[15].elevationBiasError).toBeLessThan(0.012);
  });

  test('shrink over steady days, but not over a drift', () => {
    const errorOf = (perDay) => fitAll(days(28, (day) => ({ x: perDay * day }))).azimuthBiasError;
    expect(errorOf(0)).toBeLessThan(0.003);
    expectWithin(errorOf(0.003), 0.014, 0.005);
  });

  test('of a single day allow for what its residuals cannot show', () => {
    expectWithin(fitAll(cloud({ noise: 0.01 })).azimuthBiasError, 0.012, 0.003);
  });
});

test('a change of width shows in full at once, and leaves the peak', () => {
  const last = daily(days(20, (day) => ({ elevationWidth: day < 19 ? 1.058 : 1.25 }))).at(-1);
  expectWithin(last.elevationWidth, 1.25, 0.03);
  expectWithin(last.peakPower, TRUTH.peak, 0.2);
});

test('jitter that the hits of a sweep share is told from their own noise', () => {
  const random = seededRandom(2);
  // Each hit becomes a sweep of four, which all have its error: they hold little more than it did.
  const single = days(5, () => ({ noise: 0.5 }));
  const sweeps = single.flatMap((hit) =>
    seeds(4).map((i) => ({
      ...hit,
      time: new Date(Date.parse(hit.time) + 100 * i).toISOString(),
      azimuth: hit.azimuth + 0.03 * i,
      sunAzimuth: hit.sunAzimuth + 0.03 * i,
      power: hit.power + 0.25 * normal(random),
    })),
  );
  const errorOf = (hits) => median(daily(hits).map((fit) => fit.elevationWidthError));
  expectWithin(errorOf(sweeps) / errorOf(single), 1, 0.15);
});

describe('sunrise minus sunset', () => {
  test.each([
    [0.04, -0.08],
    [0, 0.25],
    [-0.1, 0.9],
  ])('of %f° and %f° is found in one day, with the biases between the two', (x, y) => {
    const [{ fit, surface }] = radarFitter(riseAndSet({ riseMinusSet: [x, y], noise: 0.2 })).periods();
    expectWithin(fit.azimuthRiseMinusSet, x, 0.02);
    expectWithin(fit.elevationRiseMinusSet, y, 0.02);
    expectWithin(fit.elevationBias, TRUTH.y, 0.01);
    expect(fit.used).toBe(60);
    expect(Math.max(...surface.points.map((point) => Math.abs(residualAt(surface, point))))).toBeLessThan(
      0.7,
    );
  });

  test('shows a clock that goes wrong in full at once, and puts that day’s bias in doubt', () => {
    const last = daily(days(15, (day) => ({ riseMinusSet: [0, day < 14 ? 0 : 0.3] }))).at(-1);
    expectWithin(last.elevationRiseMinusSet, 0.3, 0.02);
    expect(last.elevationBiasError).toBeGreaterThan(0.05);
  });

  test('is unknown on a day without sunset, whose bias allows for the usual difference', () => {
    const hits = days(15, () => ({ riseMinusSet: [0, 0.2] })).slice(0, -30);
    const last = daily(hits).at(-1);
    expect(last.elevationRiseMinusSet).toBeNull();
    expectWithin(last.elevationBias, TRUTH.y, 0.015);
  });

  test('is no part of the paper’s method', () => {
    expect(fitAll(riseAndSet(), { method: 'paper' })).toMatchObject({
      status: 'ok',
      azimuthRiseMinusSet: null,
    });
  });
});

test('a scan pattern in which the azimuth lags does not move the daily bias', () => {
  // Every third day has both patterns, the others one each.
  const pattern = (day, isFast) =>
    riseAndSet({
      seed: 2 * day + Number(isFast),
      day: day + (isFast ? 0.1 : 0),
      noise: 0.2,
      azimuthWidth: 1.06,
      x: isFast ? -0.04 : 0.04,
      fields: { rayWidth: isFast ? 0.15 : 0.1 },
    });
  const hits = seeds(30).flatMap((day) =>
    (day % 3 === 0 ? [false, true] : [day % 3 === 1]).flatMap((isFast) => pattern(day, isFast)),
  );
  for (const fit of daily(hits)) expectWithin(fit.azimuthBias, 0, 0.015, fit.start);
});

describe('with a V beam of other widths, ZDR', () => {
  const curved = (hits) =>
    hits.map((hit) => ({ ...hit, zdr: hit.zdr + 1.5 * (hit.elevation - hit.sunElevation - TRUTH.y) ** 2 }));
  const widths = { azimuth: TRUTH.azimuthWidth, elevation: TRUTH.elevationWidth };

  test.each(['robust', 'paper'])('is the same with given widths in the %s method', (method) => {
    const hits = curved(cloud({ count: 200, noise: 0.3 }));
    expectWithin(fitAll(hits, { method }).zdr, TRUTH.zdr, 0.04);
    expectWithin(fitAll(hits, { method, widths }).zdr, fitAll(hits, { method }).zdr, 0.01);
  });

  test('is right on a day too thin for widths', () => {
    const last = daily(curved(days(10, (day) => ({ count: day < 9 ? 30 : 8 })))).at(-1);
    expect(last).toMatchObject({ widthSource: 'long-term', zdr: expect.closeTo(TRUTH.zdr, 0.8) });
  });
});

describe('guessed times', () => {
  const fitWith = (fields) => fitAll(cloud({ fields: { latitude: 60, ...fields } }));

  test('widen each bias’s error by the sun’s motion along it', () => {
    const fit = fitWith({ timeErrorS: 60 });
    expect(fit).toMatchObject({ status: 'ok', timeErrorS: 60 });
    // 0.25° · sin 60° / √3, and 0.25° · cos 60° · sin 100° / √3.
    expectWithin(fit.azimuthBiasError, 0.126, 0.005);
    expectWithin(fit.elevationBiasError, 0.072, 0.005);
  });

  test('are assumed where a volume’s span was shared out, and named in a declined fit too', () => {
    expect(fitWith({ timeSource: 'volume' }).timeErrorS).toBe(20);
    expect(fitWith({ timeSource: 'sweep' }).timeErrorS).toBeNull();
    expect(fitAll(cloud({ count: 3, fields: { timeErrorS: 60 } })).timeErrorS).toBe(60);
  });
});

test('Level II noise hits share a level with KNMI’s, but not with reflectivity on a default scale', () => {
  const hits = [
    ...cloud(),
    ...cloud({ seed: 2, day: 1, fields: { quantity: 'NOISEH' } }),
    ...cloud({ seed: 3, day: 2, peak: -93, fields: { quantity: 'DBZH', defaults: ['radarConstant'] } }),
  ];
  const { levels } = radarFitter(hits).since(START).fit;
  expect(levels.map(({ peakPower }) => Math.round(peakPower))).toEqual([-103, -93]);
});
