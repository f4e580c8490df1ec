import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { describe, expect, test } from 'vitest';
import { ODIM } from '../src/formats/odim/format.js';
import { openOdim } from '../src/formats/odim/volume.js';
import { scanVolume } from '../src/scan/volume.js';

const NOON = Date.UTC(2024, 5, 1, 12);
const perRay = (value) => Array.from({ length: 360 }, (_, ray) => value(ray));

/** A plain object as an HDF5 tree. `data` is a function of ray and gate. */
function asHdf5(node, reads = []) {
  const isChild = (name) => typeof node[name] === 'function' || node[name]?.constructor === Object;
  return {
    childNames: () => Object.keys(node).filter(isChild).sort(),
    child: (name) => (isChild(name) ? asHdf5(node[name], reads) : undefined),
    attribute: (name) => node[name],
    values: () => undefined,
    matrix: () => ({
      rows: 360,
      columns: 200,
      read() {
        reads.push(node);
        return {
          firstRow: 0,
          data: Float32Array.from({ length: 72000 }, (_, i) => node(Math.floor(i / 200), i % 200)),
        };
      },
    }),
  };
}

const moment = (quantity, data = (_ray, _gate) => Number.NaN, how = {}) => ({
  what: { quantity },
  how,
  data,
});

function dataset({ what = {}, where = {}, how = {}, ...moments } = {}) {
  return {
    what: { startdate: '20240601', starttime: '120000', ...what },
    where: { elangle: 2, rscale: 1000, ...where },
    how,
    data1: moment('DBZH'),
    ...moments,
  };
}

function open({ source = 'NOD:xxtst', ...rest }, reads = []) {
  return openOdim(
    asHdf5(
      { what: { object: 'PVOL', source }, where: { lat: 52, lon: -5.25 }, dataset1: dataset(), ...rest },
      reads,
    ),
  );
}

const sweepWith = (parts, root = {}) => open({ dataset1: dataset(parts), ...root }).sweeps[0].open('DBZH');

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
  // At this time the sun stands at 61.0° in azimuth and 5.4° in elevation.
  const DAWN = { what: { starttime: '050000' }, where: { elangle: 5 } };
  const sun =
    (power, lastGate = 200) =>
    (ray, gate) =>
      ray === 59 && gate < lastGate ? power + 20 * Math.log10(gate + 0.5) + 0.016 * (gate + 0.5) : Number.NaN;
  const scan = (root, reads = []) =>
    scanVolume(
      { volume: open(root, reads), reader: 'direct', format: ODIM },
      resolveSettings(DETECTION_THRESHOLDS),
      'f',
    );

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
