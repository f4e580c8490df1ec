import { ruleOut, SunhitError, sunAt } from '@sunhit/analysis';
import { describe, expect, test } from 'vitest';
import { dataset, moment, NOON, numbered, open, perRay, sweepWith } from './odim-tree.js';

const end = (endtime) => ({ enddate: '20240601', endtime });
const secondsOf = (sweep, ray = 0) => Math.round((sweep.rayTimeMs(ray) - NOON) / 1000);
const openAll = (datasets, how = {}) =>
  open({ ...numbered(datasets), how }).sweeps.map((entry) => entry.open(entry.quantities()[0]));
/** Sweeps at 1°, 2° and so on. */
const climbing = (parts) => parts.map((each, i) => dataset({ where: { elangle: i + 1 }, ...each }));

describe('sweeps that carry one start', () => {
  const span = { what: end('120200') };
  test.each([
    ['share its span', [span, span, span], {}, [0, 40, 80]],
    ['go by scan_index', [3, 1, 2].map((i) => ({ ...span, how: { scan_index: i } })), {}, [80, 0, 40]],
    [
      'ignore a scan_index that repeats',
      [2, 2, 1].map((i) => ({ ...span, how: { scan_index: i } })),
      {},
      [0, 40, 80],
    ],
    ['follow at their speeds without a span', [{ how: { rpm: 1 } }, {}, {}], { rpm: 2 }, [0, 60, 90]],
    [
      'do so too if the span is one sweep long',
      Array(3).fill({ what: end('120030') }),
      { rpm: 2 },
      [0, 30, 60],
    ],
    ['take 20 s each without a speed', Array(3).fill({ what: end('120000') }), {}, [0, 20, 40]],
    [
      'go by their own ends',
      ['120130', '120020', '120050'].map((time) => ({ what: end(time) })),
      {},
      [50, 0, 20],
    ],
    [
      'end there at their speed',
      ['120025', '120130'].map((time) => ({ what: end(time) })),
      { rpm: 3 },
      [5, 70],
    ],
    [
      'are spread within each task',
      [{}, {}, ...Array(2).fill({ what: { starttime: '120300' } })],
      { rpm: 2 },
      [0, 30, 180, 210],
    ],
  ])('%s', (_, parts, how, starts) => {
    const sweeps = openAll(climbing(parts), how);
    expect(sweeps.map((sweep) => [secondsOf(sweep), sweep.timeSource])).toEqual(
      starts.map((start) => [start, 'volume']),
    );
  });

  test('leave a slot to one whose start cannot be read', () => {
    const sweeps = openAll(climbing([span, { what: { starttime: 'x' } }, span]));
    expect(secondsOf(sweeps[2])).toBe(80);
  });
});

describe('how far a time may be off', () => {
  const errors = (parts, how = {}) => openAll(climbing(parts), how).map((sweep) => sweep.timeErrorS ?? 0);
  const own = (what) => [{ what }];
  test.each([
    ['an own start and a speed', own({}), { rpm: 3 }, [0]],
    ['an own span', own(end('120030')), {}, [0]],
    ['no seconds', own({ starttime: '1200' }), { rpm: 3 }, [60]],
    ['neither speed nor end', own({}), {}, [40]],
    ['neither, but the next sweep soon', [{}, { what: { starttime: '120025' } }], {}, [0, 0]],
    ['a span of 14 minutes', own(end('121400')), {}, [820]],
    ['a span of 5 minutes', own(end('120500')), {}, [150]],
    ['the same at a speed of 20 s a turn', own(end('120500')), { rpm: 3 }, [280]],
    ['no first ray', [{ where: { a1gate: undefined } }], { rpm: 2 }, [30]],
    ['a span that the turns fill', Array(3).fill({ what: end('120105') }), { rpm: 3 }, [0, 0, 0]],
    ['a span with long pauses', Array(3).fill({ what: end('120200') }), { rpm: 3 }, [60, 40, 40]],
    ['a span and no speed', Array(5).fill({ what: end('120230') }), {}, [0, 20, 30, 20, 0]],
    ['a speed and no span', Array(7).fill({}), { rpm: 3 }, [0, 0, 0, 0, 0, 20, 24]],
    ['no speed and no span', Array(3).fill({}), {}, [20, 40, 60]],
  ])('with %s', (_, parts, how, expected) => {
    expect(errors(parts, how)).toEqual(expected);
  });
});

test.each([
  ['1207', 420],
  ['12:07', 420],
  ['12:07:05', 425],
  ['120705.9', 426],
  [120705, 425],
])('the time %j is read', (starttime, seconds) => {
  expect(secondsOf(sweepWith({ what: { starttime, startdate: '2024-06-01' } }))).toBe(seconds);
});

test.each([
  ['78 s late', 78, end('120020'), 'ray'],
  ['10 minutes late', 600, end('120020'), 'sweep'],
  ['10 minutes after a start without an end', 600, {}, 'ray'],
  ['in local time', 1800, {}, 'sweep'],
  ['6 minutes early', -360, {}, 'sweep'],
])('ray times that are %s', (_, offset, what, source) => {
  const how = { rpm: 3, startazT: perRay((ray) => NOON / 1000 + offset + ray / 18) };
  const volume = open({ dataset1: dataset({ what, how }) });
  const sweep = volume.sweeps[0].open('DBZH');
  const expected = source === 'ray' ? [offset + 10, []] : [10, [expect.stringContaining('contradict')]];
  expect([sweep.timeSource, secondsOf(sweep, 180), [...volume.notes]]).toEqual([source, ...expected]);
});

test('ray times in 32-bit floats are too coarse to use', () => {
  const startazT = perRay((ray) => Math.fround(NOON / 1000 + ray / 4));
  expect(sweepWith({ how: { startazT } }).timeSource).toBe('sweep');
});

test('ray times are not lost for a few bad ones, nor taken if all are the start', () => {
  const gappy = sweepWith({ how: { startazT: perRay((ray) => (ray === 9 ? 0 : NOON / 1000 + ray)) } });
  expect([secondsOf(gappy, 9), secondsOf(gappy, 10)]).toEqual([8, 10]);
  expect(secondsOf(sweepWith({ how: { startazT: perRay(() => NOON / 1000) } }), 180)).toBe(10);
});

describe('datasets of one turn', () => {
  const part = (quantity, elangle, rest = {}) =>
    dataset({ where: { elangle }, data1: moment(quantity), ...rest });
  const names = (datasets) =>
    open(numbered(datasets)).sweeps.map(({ name }) => name.replaceAll('dataset', ''));
  const at = (starttime) => ({ what: { starttime } });
  const index = (scan_index) => ({ how: { scan_index } });
  const stamped = (offset) => ({ how: { startazT: perRay((ray) => NOON / 1000 + offset + ray / 18) } });

  test('are joined before the span is shared', () => {
    const span = { what: end('120200') };
    const { sweeps } = open(
      numbered(['TH', 'ZDR'].flatMap((name) => [part(name, 1, span), part(name, 2, span)])),
    );
    expect(sweeps.map((entry) => entry.quantities())).toEqual(Array(2).fill(['TH', 'ZDR']));
    expect(['TH', 'ZDR'].map((name) => secondsOf(sweeps[1].open(name)))).toEqual([60, 60]);
  });

  test('keep their times if one of them is damaged', () => {
    const span = { what: end('120200') };
    const datasets = ['TH', 'ZDR'].flatMap((name) => [part(name, 1, span), part(name, 2, span)]);
    Object.defineProperty(datasets[2].data1.what, 'quantity', {
      get() {
        throw new SunhitError('damaged-file', 'torn');
      },
    });
    const { sweeps } = open(numbered(datasets));
    expect(secondsOf(sweeps[1].open('ZDR'))).toBe(60);
    expect(() => sweeps[2].outline()).toThrow('torn');
  });

  test.each([
    ['a second apart', [part('TH', 1), part('ZDR', 1, at('120001'))], ['1+2']],
    ['a turn apart', [part('TH', 1), part('ZDR', 1, at('120020'))], ['1', '2']],
    [
      'an elevation scanned twice',
      [part('TH', 1), part('TH', 1), part('ZDR', 1), part('ZDR', 1)],
      ['1+3', '2+4'],
    ],
    [
      'a copy with a start of its own',
      [part('TH', 1), part('TH', 1), part('TH', 2, at('120030'))],
      ['1+2', '3'],
    ],
    ['a Doppler turn with its own index', [part('TH', 1, index(1)), part('VRAD', 1, index(2))], ['1', '2']],
    ['ZDR with its own index', [part('TH', 1, index(1)), part('ZDR', 1, index(2))], ['1+2']],
    ['other ray times', [part('TH', 1, stamped(0)), part('ZDR', 1, stamped(30))], ['1', '2']],
  ])('are told from others: %s', (_, datasets, expected) => {
    expect(names(datasets)).toEqual(expected);
  });
});

describe('ruling the sun out', () => {
  // On the equator at an equinox the sun climbs as fast as it ever does.
  const site = { latitude: 0, longitude: 0 };
  const earliestMs = Date.UTC(2024, 2, 20, 7);
  const latestMs = earliestMs + 400_000;
  const outlineAt = (elevation) => ({
    site,
    lowestElevation: elevation,
    highestElevation: elevation,
    earliestMs,
    latestMs,
  });

  test('allows for its motion from the first ray to the last, and for no more', () => {
    const [low, high] = [sunAt(site, earliestMs).elevation - 5, sunAt(site, latestMs).elevation + 5];
    const misses = [low - 0.05, low + 0.01, high - 0.01, high + 0.05].map((angle) =>
      ruleOut(outlineAt(angle), 5),
    );
    expect(misses).toEqual(['sun-not-near', null, null, 'sun-not-near']);
  });

  test('looks at the rays of a sweep whose nominal values just miss it', () => {
    const lateMs = earliestMs + 1_100_000;
    const elangle = sunAt(site, lateMs).elevation + 1.3;
    const how = {
      startazT: perRay((ray) => lateMs / 1000 + ray / 18),
      elangles: perRay(() => elangle - 0.9),
    };
    const missOf = (parts) => {
      const sweep = dataset({
        what: { startdate: '20240320', starttime: '070000' },
        where: { elangle },
        ...parts,
      });
      return ruleOut(open({ where: { lat: 0, lon: 0 }, dataset1: sweep }).sweeps[0].outline(), 0.5);
    };
    expect([missOf({ how }), missOf({})]).toEqual([null, 'sun-not-near']);
  });
});

test('the first and the last sweep rule out a volume in deep night, if they are close in time', () => {
  const missOf = (...starts) => {
    const { outline } = open(numbered(climbing(starts.map((starttime) => ({ what: { starttime } })))));
    return outline && ruleOut(outline, 5);
  };
  // The sun's apparent elevation is −10.8° at 00:20, and −4.9° at 03:05.
  expect(missOf('002000', '001000', '001500')).toBe('night');
  expect(missOf('030000', '030200', '030500')).toBeNull();
  expect([missOf('000000', '001000', '002100'), missOf('000000', '001000', 'x')]).toEqual([
    undefined,
    undefined,
  ]);
});
