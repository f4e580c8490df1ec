// What sets the scale of a power: the range, the user's corrections, the antenna, and the quantity.
import { describe, expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import { rangeCorrection } from '../src/detect/ranges.js';
import { levelGroups } from '../src/fit/groups.js';
import { plausibleHardware } from '../src/hardware.js';
import { applyOverrides } from '../src/overrides.js';
import { cloud, fitAll, hitAt, START } from './cloud.js';

test('sweeps that differ in one thing do not share a range correction', () => {
  const usual = { gates: 100, rangeStartKm: 0, gateLengthKm: 1, lacksGasCorrection: false };
  const changes = [
    {},
    { rangeStartKm: 5 },
    { gateLengthKm: 0.5 },
    { lacksGasCorrection: true },
    { gates: 120 },
  ];
  for (const change of [...changes, ...changes]) {
    const sweep = { ...usual, ...change };
    const km = sweep.rangeStartKm + (sweep.gates - 0.5) * sweep.gateLengthKm;
    const expected = 20 * Math.log10(km) + (sweep.lacksGasCorrection ? 0 : 0.016 * km);
    expectWithin(rangeCorrection(sweep, { gasAttenuationDbPerKm: 0.008 }).at(-1), expected, 1e-4);
  }
});

test('a doubtful value is used and an implausible one is not, and both count as defaults', () => {
  const hardware = plausibleHardware({ radarConstant: 70, beamWidth: 400, wavelengthCm: 5 }, [
    'radarConstant',
  ]);
  expect(hardware).toMatchObject({ radarConstant: 70, beamWidth: 1, wavelengthCm: 5 });
  const named = ['radarConstant', 'beamWidth', 'wavelengthCm'];
  expect(named.map((name) => hardware.defaults.includes(name))).toEqual([true, true, false]);
});

describe('a [[radar]] entry', () => {
  const corrected = (fields, entry) =>
    applyOverrides(hitAt(START, 0, 0, 0, { power: -100, ...fields }), [{ name: 'test', ...entry }]);

  test('leaves what it does not name', () => {
    const fields = { radomeLossDb: 0.3, latitude: 50, longitude: 5 };
    expect(corrected(fields, {})).toEqual(hitAt(START, 0, 0, 0, { power: -100, ...fields }));
  });

  test('moves a guessed bandwidth with the pulse width, but not a stated one', () => {
    expect(corrected({ defaults: ['bandwidthMhz'] }, { pulseWidthUs: 0.2 })).toMatchObject({
      bandwidthMhz: expect.closeTo(6),
      power: -110,
    });
    expect(corrected({}, { pulseWidthUs: 0.2 })).toMatchObject({ bandwidthMhz: 0.6, power: -100 });
  });

  test('moves the gain with the wavelength only where the gain came from an area', () => {
    const [fromArea, longer] = [{ radarConstant: null }, { wavelengthCm: 10.6 }];
    expectWithin(corrected(fromArea, longer).antennaGainDb, 45 - 6.0206, 1e-3);
    expect(corrected(fromArea, { ...longer, antennaGainDb: 44 }).antennaGainDb).toBe(44);
    expect(corrected({}, longer).antennaGainDb).toBe(45);
  });
});

test.each([
  [{ antennaGainDb: 43 }, 2],
  [{ receiverLossDb: 2 }, 2],
  [{ radomeLossDb: 1 }, 1],
  [{ wavelengthCm: 10.6 }, -6.02],
])('where half of the hits have %o, the flux moves by half of %f dB', (change, db) => {
  const hits = cloud({ noise: 0 });
  const mixed = hits.map((hit, i) => (i < hits.length / 2 ? hit : { ...hit, ...change }));
  expectWithin(fitAll(mixed).flux - fitAll(hits).flux, db / 2, 0.01);
});

test.each([
  ['TH', 2, 0],
  ['NOISEH', 2, 0],
  ['TH', 1, 1],
  ['DBZV', 4, 1],
])('among 10 hits of DBZH and %s, the %i of the latter have the rank %i', (quantity, count, rank) => {
  const hits = Array.from({ length: 10 }, (_, i) => ({
    timeMs: START,
    hit: hitAt(START, 0, 0, -100, { quantity: i < count ? quantity : 'DBZH' }),
  }));
  expect([...levelGroups(hits)]).toEqual(hits.map((_, i) => (i < count ? rank : 1 - rank)));
});
