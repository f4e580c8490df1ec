// Parts of the fits whose small faults a whole fit's tolerances would hide.
import { describe, expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import { distinctHits } from '../src/distinct.js';
import { NormalEquations } from '../src/fit/least-squares.js';
import { learnLongTerm } from '../src/fit/long-term.js';
import { checkFitOptions } from '../src/fit/options.js';
import { indexRange, placeHits } from '../src/fit/points.js';
import { dailyVariance, repeatability } from '../src/fit/repeatability.js';
import { solve } from '../src/fit/solve.js';
import { everyFewDays, pointingSteps } from '../src/tilt/start.js';
import { cloud, DAY, START, seeds, TRUTH } from './cloud.js';

test.each([
  [{ period: 'fortnight' }, 'period'],
  [{ method: 'best' }, 'method'],
  [{ widths: { azimuth: 0.09, elevation: 1 } }, 'widths'],
  [{ widths: { azimuth: 1, elevation: 10.1 } }, 'widths'],
  [{ flux: [] }, 'flux'],
  [{ thresholds: { maxRms: 1 } }, 'no threshold'],
  [{ thresholds: { maxRmsDb: 0.09 } }, 'from 0.1 to 100'],
  [{ thresholds: { maxRmsDb: 101 } }, 'from 0.1 to 100'],
  [{ thresholds: { maxRmsDb: '2' } }, 'from 0.1 to 100'],
  [{ thresholds: { maxRmsDb: Number.NaN } }, 'from 0.1 to 100'],
  [{ thresholds: { minElevation: 5, maxElevation: 5 } }, 'less than'],
])('the options %o are refused', (options, words) => {
  const error = expect.objectContaining({
    code: 'invalid-argument',
    message: expect.stringContaining(words),
  });
  expect(() => checkFitOptions(options)).toThrow(error);
});

test.each([0.1, 100])('a threshold may be at its bound of %f', (maxRmsDb) => {
  expect(checkFitOptions({ thresholds: { maxRmsDb } })).toMatchObject({ maxRmsDb });
});

test.each([1, 1e6])('a term that another all but explains is not solved, at a scale of %i', (scale) => {
  const equations = new NormalEquations(2);
  for (const x of [1, 2, 3]) equations.add(Float64Array.of(scale * x, scale * (x + 1e-6 * x * x), x), 1);
  expect([equations.solve(0), equations.solve(1)]).toEqual([true, false]);
});

describe('what a day adds to the variance of ZDR', () => {
  const TYPICAL = 0.02 ** 2;
  const daysOf = (values, every = 1) =>
    values.map((value, i) => ({ day: every * i, measurement: { estimates: { zdr: { value, error: 0 } } } }));
  const SEESAW = [0, 0.13, 0, 0.13, 0, 0.13, 0];

  test('is the typical value until six pairs of near days tell more', () => {
    expectWithin(dailyVariance(daysOf(SEESAW.slice(1)), 'zdr'), TYPICAL, 1e-12);
    expectWithin(dailyVariance(daysOf(SEESAW, 4), 'zdr'), TYPICAL, 1e-12);
    // Each pair is 1.3 errors apart if a day adds 0.1² / 2.
    expectWithin(dailyVariance(daysOf(SEESAW, 3), 'zdr'), (6 * 0.005 + 8 * TYPICAL) / 14, 1e-12);
  });

  test('counts once for one day, and averages out over days that do not resemble each other', () => {
    const days = daysOf([0.03, -0.03, 0.03, -0.03, 0.03, -0.03], 4);
    const added = (count) => repeatability(days)(days[0].measurement, 0, 4 * (count - 1), count)('zdr');
    expectWithin(added(1), TYPICAL, 1e-12);
    expectWithin(added(6), 0.03 ** 2 / 5 + 0.1 * TYPICAL, 1e-12);
  });
});

describe('a radar’s usual widths', () => {
  const SETTINGS = checkFitOptions({});
  const learnt = (days) => {
    const hits = seeds(days).flatMap((seed) => cloud({ seed, day: seed, count: 40 }));
    return learnLongTerm(placeHits(distinctHits(hits), SETTINGS), {}, SETTINGS);
  };

  test('are known from five periods on', () => {
    expect(learnt(4).procedure.usualWidths).toBeNull();
    expectWithin(learnt(5).procedure.usualWidths.azimuth, TRUTH.azimuthWidth, 0.03);
  });

  test('draw a day’s widths part of the way towards them', () => {
    const { points, procedure } = learnt(1);
    const widthsWith = (usualWidths) =>
      solve({ points, members: indexRange(0, 40) }, { ...procedure, usualWidths }).surface.widths;
    const own = widthsWith(null);
    const drawn = widthsWith({ azimuth: own.azimuth + 0.02, elevation: own.elevation - 0.02 });
    for (const moved of [drawn.azimuth - own.azimuth, own.elevation - drawn.elevation]) {
      expect(moved).toBeGreaterThan(0.0005);
      expect(moved).toBeLessThan(0.02);
    }
  });
});

describe('the fit of a lean', () => {
  test('takes the steps in either angle, the largest first', () => {
    const changes = [
      ['step', 'elevationBias', 0.1],
      ['step', 'zdr', 1],
      ['limit', 'azimuthBias', 1],
      ['step', 'azimuthBias', -0.2],
    ].map(([kind, series, value]) => ({ kind, series, value, date: '2024-03-04' }));
    expect(pointingSteps(changes)).toEqual([
      { axis: 'x', timeMs: START, size: -0.2 },
      { axis: 'y', timeMs: START, size: 0.1 },
    ]);
  });

  test('takes every second day, whole, of more than 20,000 hits', () => {
    const hits = Array.from({ length: 20_004 }, (_, i) => ({ timeMs: START + DAY * Math.floor(i / 5001) }));
    const taken = everyFewDays(hits).map(({ timeMs }) => (timeMs - START) / DAY);
    expect([taken.length, [...new Set(taken)]]).toEqual([10_002, [0, 2]]);
  });
});
