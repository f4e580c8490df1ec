import { describe, expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import { ESTIMATES } from '../src/index.js';
import { ACTIVE_SUN, SOUND_RADAR, simulateHits } from '../src/simulate/index.js';
import { cloud, DAY, fitAll, fits, hitAt, interferers, START, seeds, TRUTH } from './cloud.js';

const WIDTHS = { azimuth: TRUTH.azimuthWidth, elevation: TRUTH.elevationWidth };
const EXPECTED = {
  azimuthBias: TRUTH.x,
  elevationBias: TRUTH.y,
  azimuthWidth: TRUTH.azimuthWidth,
  elevationWidth: TRUTH.elevationWidth,
  peakPower: TRUTH.peak,
  zdr: TRUTH.zdr,
  azimuthBiasV: TRUTH.x,
  elevationBiasV: TRUTH.y,
};

test.each(['robust', 'paper'])('the %s method recovers a beam without noise', (method) => {
  const fit = fitAll(cloud({ noise: 0, fields: { zdr: TRUTH.zdr } }), { method });
  for (const [name, value] of Object.entries(EXPECTED)) expectWithin(fit[name], value, 0.001, name);
  expect(fit).toMatchObject({
    status: 'ok',
    widthSource: 'fitted',
    calibration: 'absolute',
    receiverBias: null,
  });
});

describe('the 95 % interval covers the truth 90 % of the time or more', () => {
  test.each([
    ['40 hits', (seed) => fitAll(cloud({ seed, count: 40 }))],
    ['200 quiet hits', (seed) => fitAll(cloud({ seed, count: 200, noise: 0.2 }))],
    ['interferers', (seed) => fitAll([...cloud({ seed }), ...interferers({ seed })])],
    ['fixed widths', (seed) => fitAll(cloud({ seed, count: 25, noise: 0.3 }), { widths: WIDTHS })],
  ])('with %s', (_, fitOf) => {
    const results = seeds(200)
      .map(fitOf)
      .filter(({ status }) => status === 'ok');
    expect(results.length).toBeGreaterThan(196);
    for (const [name, value] of Object.entries(EXPECTED)) {
      if (results[0].widthSource === 'given' && name.endsWith('Width')) continue;
      const covered = results.filter((fit) => Math.abs(fit[name] - value) <= 1.96 * fit[`${name}Error`]);
      expect(covered.length / results.length, name).toBeGreaterThanOrEqual(0.9);
      expect(results[0][`${name}Error`], name).toBeLessThan(
        name === 'peakPower' ? 0.3 : name === 'zdr' ? 0.1 : 0.035,
      );
    }
  });
});

describe('the bias is recovered within 0.03°', () => {
  const hollow = (_u, _v, fall) => fall > 3;
  test.each([
    ['with 40 % interferers', {}, { count: 100 }],
    ['with 40 % interferers within the beam', {}, { count: 100, reach: 1.3, power: -98 }],
    ['with a hollow centre', { accept: hollow }, { count: 0 }],
    ['3° off', { x: 3, y: -1 }, { count: 0 }],
    ['with all of these', { x: -3, y: 1, accept: hollow }, { count: 100 }],
  ])('%s', (_, sun, others) => {
    for (const seed of seeds(100)) {
      const fit = fitAll([...cloud({ seed, count: 150, ...sun }), ...interferers({ seed, ...others })]);
      expectWithin(fit.azimuthBias, sun.x ?? TRUTH.x, 0.03, `seed ${seed}, ${fit.status}`);
      expectWithin(fit.elevationBias, sun.y ?? TRUTH.y, 0.03, `seed ${seed}`);
    }
  });
});

describe('a fit that cannot be trusted gives no estimates', () => {
  test.each([
    ['too-few-hits', cloud({ count: 7 })],
    ['one-sided', cloud({ accept: (u) => u > 0.1 })],
    ['one-offset', cloud({ accept: (_, v) => Math.abs(v - 0.3) < 0.01 })],
    ['implausible-widths', cloud({ count: 200, azimuthWidth: 2.2, elevationWidth: 1.9 })],
    ['implausible-widths', cloud({ count: 200, azimuthWidth: 0.8, noise: 0.2 })],
    [
      'no-peak',
      cloud({ noise: 0.1 }).map((hit) => ({ ...hit, power: -210 - hit.power })),
      { method: 'paper' },
    ],
    ['no-peak', cloud({ noise: 0.4, accept: (_u, _v, fall) => fall > 5.6 && fall < 6 }), { widths: WIDTHS }],
    ['too-scattered', cloud({ count: 400, noise: 2.9 }), { thresholds: { outlierDb: 20 } }],
    ['too-scattered', cloud(), { thresholds: { minEvidence: 200 } }],
    ['poorly-constrained', cloud(), { thresholds: { maxBiasError: 0.003 } }],
  ])('%s', (status, hits, options = {}) => {
    const fit = fitAll(hits, options);
    expect(fit.status).toBe(status);
    expect(ESTIMATES.flatMap((name) => fit[name] ?? fit[`${name}Error`] ?? [])).toEqual([]);
  });

  test('the limits on rms and on the bias error are where the thresholds put them', () => {
    const hits = cloud({ count: 400, noise: 2.9 });
    expect(fitAll(hits, { thresholds: { outlierDb: 20, maxRmsDb: 3.2 } }).status).toBe('ok');
    expect(fitAll(cloud(), { thresholds: { maxBiasError: 0.015 } }).status).toBe('ok');
  });

  test('of 1,000 sets of interferers alone, under 0.5 % pass for the sun', () => {
    const accepted = [];
    for (const count of [10, 15, 30, 100, 400]) {
      for (const reach of [1, 2, 4]) {
        for (const spread of [0.3, 3]) {
          const isAccepted = (seed) => fitAll(interferers({ seed, count, reach, spread })).status === 'ok';
          accepted.push(
            ...seeds(count > 100 ? 7 : 40)
              .filter(isAccepted)
              .map((seed) => ({ count, reach, spread, seed })),
          );
        }
      }
    }
    expect(accepted.length, JSON.stringify(accepted)).toBeLessThan(5);
  });
});

test('a wide beam is found when its width is unknown', () => {
  const fit = fitAll(
    cloud({ count: 100, azimuthWidth: 2.2, elevationWidth: 1.9, fields: { defaults: ['beamWidth'] } }),
  );
  expectWithin(fit.azimuthWidth, 2.2, 0.1);
});

test('the order of hits and their repetition change nothing', () => {
  const hits = [...cloud(), ...interferers()];
  expect(fitAll([...hits.toReversed(), ...hits])).toEqual(fitAll(hits));
});

test('the paper’s method cuts at its box, then at 1 dB', () => {
  const hits = cloud({ noise: 0, count: 600 });
  const far = 4 / TRUTH.azimuthWidth;
  const outsideBox = hitAt(START + DAY / 2, TRUTH.x + 4, TRUTH.y, TRUTH.peak - 12.0412 * far * far);
  const offSurface = hitAt(START + DAY / 3, TRUTH.x, TRUTH.y, TRUTH.peak + 1.5);
  expect(fitAll([...hits, outsideBox, offSurface], { method: 'paper' })).toMatchObject({
    hits: 602,
    used: 600,
    rms: 0,
  });
});

test.each([
  ['quantities', { quantity: 'DBZH' }],
  ['pulse widths', { pulseWidthUs: 0.5 }],
])('%s whose levels disagree do not bend the fit', (_, fields) => {
  const lower = cloud({ seed: 2, peak: TRUTH.peak - 4, fields, accept: (u) => u > 0 });
  const fit = fitAll([...cloud({ count: 80 }), ...lower]);
  expectWithin(fit.azimuthBias, TRUTH.x, 0.015);
  expectWithin(fit.peakPower, TRUTH.peak, 0.3);
  expectWithin(fit.levels[1].peakPower, TRUTH.peak - 4, 0.3);
  expect(fit.used).toBeGreaterThan(135);
});

test('a ray that comes as DBZH too counts once, as TH', () => {
  const hits = cloud();
  expect(
    fitAll([...hits.map((hit) => ({ ...hit, quantity: 'DBZH', power: hit.power - 1 })), ...hits]),
  ).toEqual(fitAll(hits));
});

test('rays of two widths are fitted as one beam', () => {
  const narrow = cloud({
    seed: 2,
    noise: 0,
    x: 3,
    azimuthWidth: 1.114,
    peak: TRUTH.peak + 0.6,
    fields: { rayWidth: 0.5 },
  });
  const fit = fitAll([...cloud({ count: 70, noise: 0, x: 3 }), ...narrow]);
  expect(fit.rms).toBeLessThan(0.02);
  expectWithin(fit.azimuthBias, 3, 0.001);
  expectWithin(fit.azimuthWidth, 1.2, 0.03);
});

describe('periods', () => {
  const daily = (count, days) => seeds(days).flatMap((day) => cloud({ seed: day, day: day - 1, count }));

  test.each([
    [30, 'day'],
    [5, 'week'],
    [1, 'month'],
  ])('auto takes, for %i hits a day, the %s', (count, period) => {
    expect(fits(daily(count, 70))[0].period).toBe(period);
  });

  test('weeks start on Monday and months on the first, in UTC', () => {
    const spans = (period) =>
      fits(daily(2, 30), { period }).map(({ start, end }) => `${start} ${end.slice(0, 10)}`);
    expect(spans('week')[1]).toBe('2024-03-11T00:00:00.000Z 2024-03-18');
    expect(spans('month')).toEqual([
      '2024-03-01T00:00:00.000Z 2024-04-01',
      '2024-04-01T00:00:00.000Z 2024-05-01',
    ]);
  });

  test('a thin day takes the given widths, else the long-term ones, else the beam’s', () => {
    const thin = cloud({ count: 15, azimuthWidth: 1.2 });
    const later = cloud({ count: 300, day: 1, azimuthWidth: 1.2 });
    const first = (hits, options = {}) => fits(hits, { period: 'day', ...options })[0];
    expect(first(thin, { widths: { azimuth: 1.25, elevation: 1 } })).toMatchObject({
      widthSource: 'given',
      azimuthWidth: 1.25,
      azimuthWidthError: null,
    });
    expect(first([...thin, ...later])).toMatchObject({
      widthSource: 'long-term',
      azimuthWidth: expect.closeTo(1.2, 1),
    });
    expect(first(thin)).toMatchObject({ widthSource: 'beam', azimuthWidth: expect.closeTo(1.286, 2) });
  });
});

describe('solar flux', () => {
  const sun = (day) => 1.5 * ACTIVE_SUN(day) - 65;
  const radar = { ...SOUND_RADAR, receiverBias: -0.7, noiseDb: 0.1 };
  const hits = simulateHits(radar, { startMs: START, days: 28, seed: 1, flux: sun });
  const flux = new Map(seeds(28).map((i) => [START / DAY + i - 1, sun(START / DAY + i - 1)]));

  test('a month whose flux swings by 2 dB gives a receiver bias flat within 0.1 dB', () => {
    const daily = fits(hits, { period: 'day', flux });
    const measured = daily.map((fit) => fit.flux);
    expect(Math.max(...measured) - Math.min(...measured)).toBeGreaterThan(1.9);
    for (const fit of daily) expectWithin(fit.receiverBias, -0.7, 0.1, fit.start);
  });

  test('scaling takes the swing out of one long fit', () => {
    expect(fitAll(hits).rms).toBeGreaterThan(0.5);
    expect(fitAll(hits, { flux })).toMatchObject({
      rms: expect.closeTo(0.1, 1),
      receiverBias: expect.closeTo(-0.7, 1),
      fluxScaled: true,
    });
  });

  test('a gap of more than three days leaves a fit unscaled', () => {
    const daily = fits(hits, { period: 'day', flux: new Map([...flux].slice(0, 1)) });
    expect(daily.slice(0, 5).map(({ fluxScaled }) => fluxScaled)).toEqual([true, true, true, true, false]);
    expect(daily[4].receiverBias).toBeNull();
  });

  test.each(['radarConstant', 'bandwidthMhz', 'antennaGainDb', 'wavelengthCm', 'receiverLossDb'])(
    'a default for %s makes the bias relative',
    (name) => expect(fitAll(cloud({ fields: { defaults: [name] } }), { flux }).calibration).toBe('relative'),
  );

  test('a burst in the table does not move the bias', () => {
    const day = START / DAY + 10;
    const burst = new Map(flux).set(day, 3 * flux.get(day));
    expectWithin(fits(hits, { period: 'day', flux: burst })[10].receiverBias, -0.7, 0.1);
  });

  test('the radome loss is added to the flux', () => {
    const behind = fitAll(cloud({ fields: { radomeLossDb: 0.4 } }));
    expectWithin(behind.flux - fitAll(cloud()).flux, 0.4, 0.001);
  });
});
