import { describe, expect, test } from 'vitest';
import { DAWN, dataset, moment, perRay, scan } from './odim-tree.js';

// Powers are in mW/MHz, as functions of the azimuth.
const milliwatts = (power) => 10 ** (power / 10);
const sun = (azimuth) => milliwatts(-100 - 12 * ((azimuth - 60.7) / 1.2) ** 2);
const echo =
  (power, from = 0, to = 360) =>
  (azimuth) =>
    azimuth > from && azimuth < to ? milliwatts(power) : 0;

/** Rays weaker than −120 dBm/MHz are blank. A sector has rays of 1°. */
function hitsOf(sources, [from, to] = [0, 360], others = {}) {
  const value = (ray, gate) => {
    const power = 10 * Math.log10(sources.reduce((total, source) => total + source(from + ray + 0.5), 0));
    return power < -120 ? Number.NaN : power + 70 + 20 * Math.log10(gate + 0.5) + 0.016 * (gate + 0.5);
  };
  const rays = to - from;
  const data1 = moment('TH', value, { startazA: perRay((ray) => from + ray, rays) }, [rays, 200]);
  const how = { radconstH: 70, RXbandwidth: 1 };
  return scan({ dataset1: dataset({ ...DAWN, data1, ...others }), how }).hits;
}
const sunAt = (...azimuths) =>
  azimuths.map((azimuth) => ({ azimuth, power: expect.closeTo(10 * Math.log10(sun(azimuth)), 1) }));

describe('a wide echo is no sun', () => {
  test.each([
    ['at its first rays', [echo(-104, 58, 90)]],
    ['at its last rays', [echo(-104, 30, 63)]],
    ['with noise on the other side', [echo(-104, 58, 90), echo(-112)]],
    ['where it fades', [echo(-114, 58, 90), echo(-109, 59, 90), echo(-102, 60, 90)]],
    ['where it is 2 dB stronger', [echo(-104, 58, 90), echo(-106, 59, 60)]],
    ['in a band of nine rays', [echo(-104, 57, 66)]],
  ])('%s', (_, sources) => {
    expect(hitsOf(sources)).toEqual([]);
  });

  test.each([3, 6, 8])('in a sector of %d rays', (rays) => {
    expect(hitsOf([echo(-110)], [58, 58 + rays])).toEqual([]);
  });

  test('where the end of a sector cuts it short', () => {
    expect(hitsOf([echo(-104, 58, 90)], [20, 63])).toEqual([]);
  });

  test('but a band of eight rays is not wide', () => {
    expect(hitsOf([echo(-104, 57, 65)])).toHaveLength(8);
  });
});

describe('the sun', () => {
  test.each([
    ['rain as strong as itself', echo(-100, 62, 90)],
    ['stronger rain', echo(-90, 62, 90)],
    ['stronger rain on the other side', echo(-90, 30, 59)],
    ['weaker rain', echo(-110, 62, 90)],
    ['rain as strong as its flank, further off', echo(-105, 63, 90)],
  ])('keeps its hits and their powers beside %s', (_, rain) => {
    expect(hitsOf([sun, rain])).toMatchObject(sunAt(59.5, 60.5, 61.5));
  });

  test('keeps them in a narrow sector, and at the end of one', () => {
    expect(hitsOf([sun], [59, 62])).toMatchObject(sunAt(59.5, 60.5, 61.5));
    expect(hitsOf([sun], [20, 61])).toMatchObject(sunAt(59.5, 60.5));
  });

  test.each([
    ['near the edge of rain', [echo(-108, 58, 90)], undefined],
    ['near the edge of rain, in noise', [echo(-108, 58, 90), echo(-118)], undefined],
    ['in a band of rain', [echo(-108, 56, 66)], undefined],
    ['in a narrow sector of noise', [echo(-108)], [57, 64]],
  ])('has the echo under it taken off %s', (_, sources, sector) => {
    expect(hitsOf([sun, ...sources], sector)).toMatchObject(sunAt(60.5, 61.5));
  });

  test('has a ZDR only where it stands far above that echo', () => {
    const data2 = moment('ZDR', (ray, gate) => (ray === 60 || ray === 61 ? 0.5 : 2 + (gate % 5)));
    expect(hitsOf([sun, echo(-115, 58, 90)], undefined, { data2 })).toMatchObject([
      { azimuth: 59.5, zdr: null },
      { azimuth: 60.5, zdr: 0.5 },
      { azimuth: 61.5, zdr: null },
    ]);
  });
});
