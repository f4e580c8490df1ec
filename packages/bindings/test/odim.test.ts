import { describe, expect, test } from 'vitest';
import { DAWN, dataset, moment, NOON, open, perRay, scan, sweepWith } from './odim-tree.js';

test.each([
  ['WMO:06477,NOD:bewid', 'bewid'],
  ['WMO:00000;RAD:SE52;PLC:Bålsta', 'SE52'],
  ['NOD:,WMO:06477', '06477'],
  ['PLC:Den Helder,CMT:NOD', 'Den Helder'],
  ['PLC:a\nb', 'a b'],
  ['None', '52.000N 5.250W'],
])('the source %j names the radar %s', (source, name) => {
  expect(open({ source }).radar).toBe(name);
});

describe('metadata', () => {
  test('is taken in the unit in which it is plausible', () => {
    const hardware = sweepWith({
      how: { pulsewidth: 8e-7, RXbandwidth: 1.25e6, frequency: 2.8e9 },
    }).hardware();
    expect(hardware).toMatchObject({
      pulseWidthUs: expect.closeTo(0.8),
      bandwidthMhz: 1.25,
      wavelengthCm: expect.closeTo(10.707),
    });
    expect(sweepWith({ how: { wavelength: 0.053 } }).hardware().wavelengthCm).toBeCloseTo(5.3);
  });

  test('is missing where implausible, and then recorded as a default', () => {
    const hardware = sweepWith(
      { how: { pulsewidth: 0, RXbandwidth: 5e-315, RXloss: 5e-315, beamwH: 0 } },
      { how: { pulsewidth: 0.5, beamwidth: 0.9 } },
    ).hardware();
    expect(hardware).toMatchObject({ pulseWidthUs: 0.5, bandwidthMhz: 2.4, beamWidth: 0.9 });
    expect(hardware.defaults).toEqual(expect.arrayContaining(['bandwidthMhz', 'receiverLossDb']));
  });

  test('comes from the moment, the sweep, then the root, and never from another sweep', () => {
    const volume = open({
      how: { radconstH: 70 },
      dataset1: dataset({ how: { radconstH: 71 }, data1: moment('TH', undefined, { radconstH: 72 }) }),
      dataset2: dataset({ how: { radconstH: 73 }, where: { elangle: 3 } }),
      dataset10: dataset({ where: { elangle: 4 } }),
    });
    expect(volume.sweeps.map((entry) => entry.open(entry.quantities()[0]).hardware().radarConstant)).toEqual([
      72, 73, 70,
    ]);
  });

  test.each([
    [0.5, 'V2_2', 0.5],
    [2000, 'V2_4', 2],
    [0.5, 'V2_4', 0.5],
    [25, 'V2_4', 0.025],
    [25, 'V2_2', 25],
  ])('rstart %d in %s is %d km', (rstart, version, km) => {
    expect(sweepWith({ where: { rstart } }, { Conventions: `ODIM_H5/${version}` }).rangeStartKm).toBe(km);
  });
});

test.each([
  [{ startazA: perRay((ray) => (ray + 359.6) % 360), stopazA: perRay((ray) => ray + 0.6) }, 360.1],
  [{ startazA: perRay((ray) => ray + 0.2) }, 0.7],
  [{ azangels: perRay((ray) => `${(ray + 359.8) % 360}:${ray + 0.6}`).join(',') }, 360.2],
  [{ astart: -0.5 }, 0],
  [{ startazA: perRay(() => 0), azangles: '1:2' }, 0.5],
])('azimuth rule %#', (how, azimuth) => {
  expect(sweepWith({ how, where: { a1gate: 17 } }).rayAzimuth(0)).toBeCloseTo(azimuth, 6);
});

test.each([
  [{ startelA: perRay(() => 2.1), stopelA: perRay(() => 2.3), elangles: perRay(() => 3) }, 2.2],
  [{ startelA: perRay(() => 2.1), elangles: perRay(() => 3) }, 3],
  [{ elangles: [1, 2] }, 2],
])('elevation rule %#', (how, elevation) => {
  expect(sweepWith({ how }).rayElevation(5)).toBeCloseTo(elevation, 6);
});

describe('the time of a ray', () => {
  const end = (endtime) => ({ enddate: '20240601', endtime });
  test.each([
    [
      'its stamps',
      {
        how: { startazT: perRay((ray) => NOON / 1000 + ray), stopT: perRay((ray) => NOON / 1000 + ray + 1) },
      },
      99.5,
    ],
    ['the speed', { how: { antspeed: 10, rpm: 5 }, where: { a1gate: 90 } }, 0.95],
    ['an anticlockwise antenna', { how: { rpm: -1 }, where: { a1gate: 90 } }, 351.5 / 6],
    ['the end, for an absurd speed', { how: { rpm: 1440 }, what: end('120036') }, 9.95],
    ['20 s, for an absurd end', { what: end('121400'), how: { startazT: perRay(() => 0) } }, 99.5 / 18],
  ])('follows %s', (_, parts, seconds) => {
    expect((sweepWith(parts).rayTimeMs(99) - NOON) / 1000).toBeCloseTo(seconds, 3);
  });

  test('is shared out where every sweep has the volume’s span', () => {
    const same = dataset({ what: end('120200') });
    const third = open({ dataset1: same, dataset2: same, dataset3: same }).sweeps[2].open('DBZH');
    expect([third.timeSource, Math.round((third.rayTimeMs(180) - NOON) / 1000)]).toEqual(['volume', 100]);
  });
});

describe('a scan', () => {
  const sun =
    (power, lastGate = 200) =>
    (ray, gate) =>
      ray === 59 && gate < lastGate ? power + 20 * Math.log10(gate + 0.5) + 0.016 * (gate + 0.5) : Number.NaN;

  test('reads no gate of a sweep that the sun is not near, nor the second channel without a hit', () => {
    const [reads, near] = [[], moment('TH')];
    const { miss } = scan(
      { dataset1: dataset(), dataset2: dataset({ ...DAWN, data1: near, data2: moment('ZDR') }) },
      reads,
    );
    expect([miss, reads]).toEqual(['rays-empty', [near.data]]);
  });

  test('gives each channel its own radar constant', () => {
    const moments = { data1: moment('TH', sun(-40)), data2: moment('TV', sun(-39)) };
    const hitWith = (how) =>
      scan({ dataset1: dataset({ ...DAWN, ...moments }), how: { RXbandwidth: 1, ...how } }).hits[0];
    expect(hitWith({ radconstH: 70, radconstV: 71.5 })).toMatchObject({
      power: -110,
      zdr: 0.5,
      zdrQuantity: 'TV',
    });
    expect(hitWith({ radconstH: 70 })).toMatchObject({
      zdr: -1,
      defaults: expect.arrayContaining(['radarConstantV']),
    });
  });

  test('ends the range where the radar blanks, unless that is short of 50 km', () => {
    const blankedAt = (gate) => scan({ dataset1: dataset({ ...DAWN, data1: moment('TH', sun(-40, gate)) }) });
    expect(blankedAt(60).hits).toMatchObject([{ gates: 20 }]);
    expect(blankedAt(49).miss).toBe('short-range');
  });

  test('loses only the sweep that cannot be read', () => {
    const { hits, warnings } = scan({
      dataset1: dataset({ what: { startdate: '20241301' } }),
      dataset2: dataset({ ...DAWN, data1: moment('TH', sun(-40)) }),
    });
    expect([hits.length, warnings]).toEqual([1, ['dataset1: it has no valid startdate and starttime']]);
  });
});

describe('azimuths', () => {
  const sector = (where, how = {}) =>
    sweepWith({ where, how: { antspeed: 10, ...how }, data1: moment('DBZH', undefined, {}, [60, 200]) });
  const rayOf = (sweep, ray) => [sweep.rayAzimuth(ray) % 360, (sweep.rayTimeMs(ray) - NOON) / 1000];

  test.each([
    ['a sector', { startaz: 17, stopaz: 77 }, {}, [27.5, 1.05]],
    ['a sector across north', { startaz: 355, stopaz: 25 }, {}, [0.25, 0.525]],
    [
      'an anticlockwise sector in the order of time',
      { startaz: 77, stopaz: 17 },
      { antspeed: -10 },
      [66.5, 1.05],
    ],
    ['the same, stored clockwise', { startaz: 77, stopaz: 17, a1gate: 59 }, { antspeed: -10 }, [27.5, 4.95]],
    ['a sector of stated starts', {}, { startazA: perRay((ray) => 100 + ray / 2, 60) }, [105.25, 0.525]],
    ['descending starts', {}, { startazA: perRay((ray) => 100 - ray, 60) }, [89.5, 1.05]],
  ])('of %s', (_, where, how, expected) => {
    expect(rayOf(sector(where, how), 10)).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  });

  test.each([
    [0, 360],
    [123.4, 122.5],
    [123.4, 123.9],
    [17, 77],
  ])('of 360 rays from %d to %d run from north', (startaz, stopaz) => {
    expect(sweepWith({ where: { startaz, stopaz } }).rayAzimuth(10)).toBe(10.5);
  });

  test('show an anticlockwise antenna whose speed has no sign', () => {
    const how = { antspeed: 10, startazA: perRay((ray) => ray + 1), stopazA: perRay((ray) => ray) };
    expect(rayOf(sweepWith({ how }), 350)).toEqual([350.5, expect.closeTo(1.05, 3)]);
  });

  test('are not taken in radians, and not lost for one bad ray', () => {
    expect(sweepWith({ how: { startazA: perRay((ray) => (ray * Math.PI) / 180) } }).rayAzimuth(90)).toBe(
      90.5,
    );
    const { rayAzimuth } = sweepWith({
      how: { startazA: perRay((ray) => (ray === 7 ? -9999 : ray + 0.25)) },
    });
    expect([rayAzimuth(7), rayAzimuth(8)]).toEqual([Number.NaN, 8.75]);
  });

  test.each(['-0.5', '-.50', '-5e-1', ' -0.5'])('may be text such as %j', (first) => {
    const azangles = perRay((ray) => (ray ? `${ray}:${ray + 1}.25` : `${first}:0.75`)).join(',');
    const { rayAzimuth } = sweepWith({ how: { azangles } });
    expect([rayAzimuth(0), rayAzimuth(20)]).toEqual([0.125, 20.625]);
  });
});

test('per-ray lists may be datasets in how', () => {
  const asDataset = (value) => ({ list: perRay(value) });
  const sweep = sweepWith({
    how: {
      startazA: asDataset((ray) => ray + 1.25),
      elangles: asDataset(() => 2.25),
      startazT: asDataset((ray) => NOON / 1000 + ray / 8),
    },
  });
  expect([sweep.rayAzimuth(8), sweep.rayElevation(8), sweep.rayTimeMs(8) - NOON]).toEqual([9.75, 2.25, 1000]);
});

test.each([
  ['zeros', 0.5, () => 0, 0.5, 1],
  ['radians', 0.5, () => 0.0087, 0.5, 1],
  ["another sweep's", 2, () => 3.5, 2, 1],
  ['zeros in a level sweep', 0.1, () => 0, 0, 0],
  ['counted from 360°', -0.5, () => 359.75, -0.25, 0],
  ['those of a settling antenna', 2, (ray) => (ray < 20 ? 4 : 2.1), 4, 0],
  ['zero in a few rays', 2, (ray) => (ray < 20 ? 0 : 2.1), 2, 0],
])('where elevations are %s', (_, elangle, value, expected, notes) => {
  const volume = open({
    dataset1: dataset({ where: { elangle }, how: { rpm: 3, elangles: perRay(value) } }),
  });
  expect([volume.sweeps[0].open('DBZH').rayElevation(5), volume.notes.size]).toEqual([expected, notes]);
});

test.each([
  [
    ['DBTH', 'DBZ', 'dbtv', 'VRAD'],
    ['TH', 'DBZH', 'TV', 'VRAD'],
  ],
  [['ZDRU'], ['UZDR']],
])('the quantities %j are %j', (stated, quantities) => {
  const moments = Object.fromEntries(stated.map((name, i) => [`data${i + 1}`, moment(name)]));
  expect(open({ dataset1: dataset(moments) }).sweeps[0].quantities()).toEqual(quantities);
});

test('of TH and DBTH, the one in dBZ is used', () => {
  const moments = {
    data1: moment('TH', undefined, { radconstH: 71 }),
    data2: moment('DBTH', undefined, { radconstH: 72 }),
  };
  expect(
    open({ dataset1: dataset(moments) })
      .sweeps[0].open('TH')
      .hardware().radarConstant,
  ).toBe(72);
});

test('RHIs and vertical scans are named for what they are, unless a sweep is beside them', () => {
  const [rhi, vertical] = [dataset({ what: { product: 'RHI' } }), dataset({ where: { elangle: 90 } })];
  const refusal = (words) =>
    expect.objectContaining({ code: 'not-radar-data', message: expect.stringContaining(words) });
  expect(() => open({ dataset1: rhi })).toThrow(refusal('RHI'));
  expect(() => open({ dataset1: vertical })).toThrow(refusal('vertical'));
  expect(open({ dataset1: rhi, dataset2: dataset() }).sweeps.map(({ name }) => name)).toEqual(['dataset2']);
});
