import { DETECTION_THRESHOLDS, detectHits, resolveSettings } from '@sunhit/analysis';
import { describe, expect, test } from 'vitest';
import { DAWN, dataset, moment, open, perRay } from './odim-tree.js';

const SUN_RAY = 60;
const inSun = (value) => (ray, gate) => (ray === SUN_RAY ? value(gate + 0.5) : Number.NaN);
const reflectivity = (power) => inSun((rangeKm) => power + 70 + 20 * Math.log10(rangeKm) + 0.016 * rangeKm);

/** The sweep of a file with one moment. */
const fileOf = (quantity, value, how, shape) =>
  open({ dataset1: dataset({ ...DAWN, how, data1: moment(quantity, value, {}, shape) }) }).sweeps[0].open(
    quantity,
  );

function zdrOf(how, second) {
  const first = fileOf('TH', reflectivity(-105), { radconstH: 70, ...how });
  return detectHits(first, resolveSettings(DETECTION_THRESHOLDS), 'f', () => [second]).hits[0].zdr;
}

describe('a second channel in a file of its own', () => {
  const shifted = (degrees) => ({ startazA: perRay((ray) => ray + degrees) });

  test.each([0.5, 0.8, -2])(
    'is paired by row if it states no azimuths, and the first is %d° off',
    (degrees) => {
      expect(zdrOf(shifted(degrees), fileOf('TV', reflectivity(-106)))).toBeCloseTo(1, 2);
      expect(
        zdrOf(
          shifted(degrees),
          fileOf(
            'ZDR',
            inSun(() => 0.5),
          ),
        ),
      ).toBe(0.5);
    },
  );

  test('is paired by azimuth if it states them, or has other rays', () => {
    const zdr = (ray, gate) => (ray === SUN_RAY + 2 ? 0.5 : inSun(() => 3)(ray, gate));
    expect(zdrOf(shifted(2), fileOf('ZDR', zdr, shifted(0)))).toBe(0.5);
    expect(
      zdrOf(
        shifted(2),
        fileOf('ZDR', (ray, gate) => zdr(ray >> 1, gate), {}, [720, 200]),
      ),
    ).toBe(0.5);
  });

  test.each([
    [{ RXlossH: 1.5, RXlossV: 2 }, {}, 0.5],
    [{ antgainH: 45, antgainV: 44.75 }, {}, 0.75],
    [{ radomelossH: 0.25, radomelossV: 0.5 }, {}, 0.75],
    [{ radconstV: 69.5 }, {}, 0.5],
    [{ gasattn: 0 }, {}, 1],
    [{ RXlossH: 1.5, RXlossV: 2 }, { RXlossV: 1.75 }, 0.75],
  ])('takes from the first file %j what it does not state in %j', (how, own, zdr) => {
    expect(zdrOf(how, fileOf('TV', reflectivity(-106), own))).toBeCloseTo(zdr, 2);
  });
});
