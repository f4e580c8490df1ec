import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { fitHits } from '@sunhit/bindings';
import { expect, test } from 'vitest';
import { parseDay, timeBound } from '../src/arguments.js';
import { fitLegend, fitTable } from '../src/fit-table.js';
import { wrapped } from '../src/narrow-table.js';

const [fitted] = await fitHits(
  simulateHits(SOUND_RADAR, { startMs: Date.UTC(2024, 2, 1), days: 1, seed: 1, flux: () => 100 }),
);
const ok = {
  ...fitted,
  radar: 'fianj',
  period: 'day',
  status: 'ok',
  used: 40,
  hits: 47,
  azimuthBias: 0.1234,
  azimuthBiasError: 0.0001,
  elevationBias: -0.05,
  elevationBiasError: 0.012,
  zdr: 0.2,
  zdrError: 0.03,
  receiverBias: -1.5,
  receiverBiasError: 0.1,
  calibration: 'relative',
  azimuthWidth: 1.25,
  elevationWidth: 1.02,
  widthSource: 'long-term',
  peakPower: -106.1,
  rms: 0.4,
};
const declined = {
  ...Object.fromEntries(Object.keys(ok).map((key) => [key, null])),
  radar: 'fikor',
  start: ok.start,
  period: 'day',
  status: 'poorly-constrained',
  used: 0,
  hits: 9,
};

test('at 120 columns a fit is one line', () => {
  expect(fitTable([ok, declined], 120)).toMatchInlineSnapshot(`
    "radar  day         used/hits  status    az. bias °    el. bias °      ZDR dB  receiver dB  widths °       peak   rms
    fianj  2024-03-01      40/47  ok      +0.123±0.001  -0.050±0.012  +0.20±0.03  ~-1.50±0.10  1.25×1.02*  -106.10  0.40
    fikor  2024-03-01        0/9  poorly-constrained
    "
  `);
});

test('at 80 columns the table is cut in two, and loses nothing', () => {
  expect(fitTable([ok, declined], 80)).toMatchInlineSnapshot(`
    "radar  day         used/hits  status      az. bias °      el. bias °
    fianj  2024-03-01      40/47  ok      +0.123 ± 0.001  -0.050 ± 0.012
    fikor  2024-03-01        0/9  poorly-constrained

    radar  day               ZDR dB    receiver dB  widths °         peak   rms
    fianj  2024-03-01  +0.20 ± 0.03  ~-1.50 ± 0.10  1.25 × 1.02*  -106.10  0.40
    "
  `);
});

test.each([60, 80, 100, 120])('a long name and mixed periods fit into %i columns', (width) => {
  const table = fitTable(
    [
      { ...ok, radar: '33.701S 151.209E', used: 12345, hits: 23456 },
      { ...ok, period: 'week' },
    ],
    width,
  );
  expect(Math.max(...table.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(width);
  for (const value of ['+0.123', '-0.050', '+0.20', '-1.50', '1.25', '-106.10', '0.40', 'week'])
    expect(table).toContain(value);
});

test('a wide terminal shows sunrise minus sunset too', () => {
  const fit = {
    ...ok,
    azimuthRiseMinusSet: 0.04,
    azimuthRiseMinusSetError: 0.01,
    elevationRiseMinusSet: -0.07,
    elevationRiseMinusSetError: 0.02,
  };
  expect(fitTable([fit], 160)).toMatch(/el\. rise-set °\n.*\+0\.040 ± 0\.010 +-0\.070 ± 0\.020\n$/);
  expect(fitTable([fit], 159)).not.toContain('rise');
});

test('the legend explains the sign, and only the marks that are used', () => {
  const marks = (fit) =>
    fitLegend([fit])
      .map(([first]) => first)
      .join('');
  expect([ok, { ...ok, calibration: 'absolute', widthSource: 'fitted' }, declined].map(marks)).toEqual([
    'AA~*',
    'AA',
    '',
  ]);
  expect(wrapped(fitLegend([ok])[0], 25)).toMatch(/^A bias is the reading\nminus the truth\. With\n/);
});

test.each([
  ['20160911', '2016-09-11', '2016-09-12'],
  ['2016', '2016-01-01', '2017-01-01'],
  ['2016-12', '2016-12-01', '2017-01-01'],
  ['2016-09-11T12:00Z', '2016-09-11T12:00Z', '2016-09-11T12:00Z'],
])('%s lasts from %s to %s', (text, start, end) => {
  expect([false, true].map((isEnd) => timeBound(isEnd)(text))).toEqual([start, end].map(Date.parse));
});

test('what is no date, or no day, is refused with examples', () => {
  expect(() => timeBound(false)('03/04/2016')).toThrow('2024-03-31');
  expect(() => parseDay('2016-09-11T12:00Z')).toThrow('Give a day');
});
