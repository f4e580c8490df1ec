import { describe, expect, test } from 'vitest';
import { DAWN, dataset, moment, numbered, perRay, scan } from './odim-tree.js';

const NONE = Number.NEGATIVE_INFINITY;
const HARDWARE = { radconstH: 70, RXbandwidth: 1 };
const SUN_RAY = 60;

const added = (...powers) => 10 * Math.log10(powers.reduce((total, power) => total + 10 ** (power / 10), 0));
const dbz = (power, rangeKm, gas = 0.016) => power + 70 + 20 * Math.log10(rangeKm) + gas * rangeKm;
const inSun =
  (value, otherwise = Number.NaN) =>
  (ray) =>
    ray === SUN_RAY ? value : otherwise;
/** The reflectivity of a sun in one ray, and of a floor in all. */
const field =
  (sun, floor = NONE) =>
  (ray, gate) =>
    dbz(added(inSun(sun, NONE)(ray), floor), gate + 0.5);
const close = (value) => expect.closeTo(value, 2);

function scanOf(moments, how = {}, settings = {}) {
  const members = Object.fromEntries(moments.map((each, i) => [`data${i + 1}`, each]));
  return scan({ dataset1: dataset({ ...DAWN, ...members }), how: { ...HARDWARE, ...how } }, [], settings);
}
const hitOf = (moments, how = {}) => scanOf(moments, how).hits[0];

describe('a floor', () => {
  test('is no sun, be it noise or a constant', () => {
    expect(scanOf([moment('TH', field(NONE, -110))])).toMatchObject({ hits: [], miss: 'rays-uneven' });
    const far = { nearHeightKm: 15, farHeightKm: 15 };
    expect(scanOf([moment('TH', () => -10.5)], {}, far).hits).toEqual([]);
    expect(scanOf([moment('TH', inSun(-10.5))], {}, far).hits).toHaveLength(1);
  });

  test('is taken off in mW, and must be exceeded by 3 dB', () => {
    expect(scanOf([moment('TH', field(-109.8, -110))]).hits).toMatchObject([{ power: close(-109.8) }]);
    expect(scanOf([moment('TH', field(-110.2, -110))]).hits).toEqual([]);
  });

  test.each([
    ['the rays 4° to 10° away', (apart) => Math.abs(apart) >= 4 && Math.abs(apart) <= 10, -105],
    [
      'the rays nearer and farther',
      (apart) => Math.abs(apart) < 4 || Math.abs(apart) > 10,
      added(-105, -110),
    ],
    ['one side only', (apart) => apart > 0, added(-105, -110)],
    ['one side and a ray', (apart) => apart > 0 || apart === -10, -105],
  ])('in %s', (_, isFilled, power) => {
    const value = (ray, gate) =>
      ray === SUN_RAY || isFilled(ray - SUN_RAY) ? field(-105, -110)(ray, gate) : Number.NaN;
    const { hits } = scanOf([moment('TH', value)]);
    expect(hits.find(({ azimuth }) => azimuth === 60.5).power).toBeCloseTo(power, 2);
  });

  test('is taken off each channel', () => {
    expect(hitOf([moment('TH', field(-105, -110)), moment('TV', field(-106, -108))]).zdr).toBeCloseTo(1, 2);
    expect(hitOf([moment('TH', field(-105, -110)), moment('TV', field(-112, -108))]).zdr).toBeNull();
  });

  test.each([
    ['V, close below the hit', field(-105), field(-106, -108), null],
    ['V, 19 dB below it', field(-105), field(-106, -125), null],
    ['V, 21 dB below it', field(-105), field(-106, -127), close(-105 - added(-106, -127))],
    ['H, 19 dB below the hit', field(-105, -124), field(-106), null],
    ['H, 21 dB below it', field(-105, -126), field(-106), close(added(-105, -126) + 106)],
  ])('that shows in one power only may be in the other too: %s', (_, h, v, zdr) => {
    expect(hitOf([moment('TH', h), moment('TV', v)]).zdr).toEqual(zdr);
  });

  test.each([
    ['TH', field(-105, -110)],
    ['TV', field(-106, -108)],
  ])('is taken out of a ZDR moment beside %s', (quantity, value) => {
    const zdr = (ray, gate) =>
      field(-105, -110)(ray, gate) - field(-106, -108)(ray, gate) + (gate % 2 ? 0.1 : -0.1);
    expect(hitOf([moment(quantity, value), moment('ZDR', zdr)]).zdr).toBeCloseTo(1, 1);
  });

  test.each([
    ['close below the hit', -110, inSun(0.5), null],
    ['far below it', -120, inSun(0.5), 0.5],
    ['a constant beside the hit', -120, inSun(0.5, -8), 0.5],
    ['a constant in the hit too', -120, () => -8, null],
  ])('whose own ZDR is unknown: %s', (_, floor, value, zdr) => {
    expect(hitOf([moment('TH', field(-105, floor)), moment('ZDR', value)]).zdr).toBe(zdr);
  });
});

describe('the second channel', () => {
  const sun = moment('TH', field(-105));
  const tv = moment('TV', field(-106));

  test.each([
    ['UZDR before ZDR', [moment('ZDR', inSun(0.25)), moment('UZDR', inSun(0.5))], 'UZDR', 0.5],
    ['ZDR before TV', [tv, moment('ZDR', inSun(0.25))], 'ZDR', 0.25],
    ['TV where ZDR is empty', [tv, moment('ZDR')], 'TV', 1],
    ['TV where ZDR has few gates', [tv, moment('ZDR', (_, gate) => (gate === 99 ? 3 : Number.NaN))], 'TV', 1],
    [
      'those few if there is no more',
      [moment('TV'), moment('ZDR', (_, gate) => (gate === 99 ? 3 : Number.NaN))],
      'ZDR',
      3,
    ],
  ])('is %s', (_, seconds, zdrQuantity, zdr) => {
    expect(hitOf([sun, ...seconds])).toMatchObject({ zdrQuantity, zdr: close(zdr) });
  });

  test('is chosen for each hit, and used in the kept gates only', () => {
    const twoRays = (power) => (ray, gate) => field(gate === 150 ? -80 : power)(ray === 61 ? 60 : ray, gate);
    const zdr = (ray, gate) => inSun(gate === 150 || gate < 10 ? 7 : 0.25)(ray);
    const { hits } = scanOf([moment('TH', twoRays(-105)), moment('TV', twoRays(-106)), moment('ZDR', zdr)]);
    expect(hits.map((hit) => [hit.zdrQuantity, hit.zdr])).toEqual([
      ['ZDR', 0.25],
      ['TV', 1],
    ]);
  });

  test.each([
    [{ RXlossH: 1.5, RXlossV: 2 }, 0.5],
    [{ RXloss: 1.5, RXlossV: 2 }, 0.5],
    [{ antgainH: 45, antgainV: 44.75 }, 0.75],
    [{ radomelossH: 0.25, radomelossV: 0.5 }, 0.75],
    [{ RXlossH: 1.5, antgainH: 44, radomelossH: 0.25 }, 1],
    [{ radconstH: undefined, radconstV: 70 }, 1],
  ])('has its own hardware: %j', (how, zdr) => {
    expect(hitOf([sun, tv], how).zdr).toBeCloseTo(zdr, 2);
  });

  const beside = (second, parts) =>
    scan({
      ...numbered([dataset({ ...DAWN, data1: sun }), dataset({ ...DAWN, ...parts, data1: second })]),
      how: HARDWARE,
    }).hits[0];

  test('is matched by azimuth and range, not by place', () => {
    const how = { startazA: perRay((ray) => (ray + 200) % 360) };
    const value = (ray, gate) => (ray === 220 ? dbz(-106, 2 + 0.25 * (gate + 0.5)) : Number.NaN);
    const where = { elangle: 5, rscale: 250, rstart: 2 };
    expect(beside(moment('TV', value, {}, [360, 500]), { how, where }).zdr).toBeCloseTo(1, 2);
  });

  test('takes the azimuths of the reflectivity if it states none', () => {
    const stating = moment('TH', field(-105), { startazA: perRay((ray) => ray + 1) });
    expect(hitOf([stating, tv])).toMatchObject({ azimuth: 61.5, zdr: close(1) });
  });

  test('may have other rays if it is ZDR, but not if it is a power', () => {
    const halves = (quantity, value) =>
      moment(quantity, (ray, gate) => value(ray >> 1, gate), {}, [720, 200]);
    expect(beside(halves('ZDR', inSun(0.5)), {}).zdr).toBe(0.5);
    expect(beside(halves('TV', field(-106)), {}).zdr).toBeNull();
  });

  test('is empty where it holds a code that the file misstates', () => {
    const filled = (code, coding) => ({
      ...moment('ZDR', () => code, {}, [360, 200, Uint8Array]),
      what: { quantity: 'ZDR', gain: 1 / 16, offset: -8, ...coding },
    });
    expect(hitOf([sun, filled(0, { undetect: 1.8e300, nodata: 255 })]).zdr).toBeNull();
    expect(hitOf([sun, filled(255, { undetect: 0, nodata: -1 })]).zdr).toBeNull();
    expect(hitOf([sun, filled(0, { undetect: 1, nodata: 255 })]).zdr).toBe(-8);
  });
});

test.each([
  [0, 0],
  [0.016, 0.016],
  [5e-315, 0.016],
])('with a gasattn of %d, %d dB/km are taken off', (gasattn, gas) => {
  const value = (ray, gate) => inSun(dbz(-105, gate + 0.5, gas))(ray);
  expect(hitOf([moment('TH', value)], { gasattn })).toMatchObject({ power: -105, powerSd: 0 });
});

test('a hit carries the radome loss and the doubt about its time', () => {
  const sun = [moment('DBTH', field(-105))];
  expect(hitOf(sun, { radomeloss: 0.2 })).toMatchObject({
    quantity: 'TH',
    radomeLossDb: 0.2,
    timeErrorS: 40,
  });
  expect(hitOf(sun, { radomeloss: 9, rpm: 3 })).toMatchObject({ radomeLossDb: null, timeErrorS: null });
});
