import { expect, test } from 'vitest';
import { expectWithin } from '../../../test/support.js';
import { fitTilt, RAD, radarFitter, resolveSettings, sunAt, TILT_THRESHOLDS } from '../src/index.js';
import { SOUND_RADAR, simulateHits } from '../src/simulate/index.js';
import { DAY, interferers, START } from './cloud.js';

const tiltOf = (hits, steps = [], limits = {}) =>
  fitTilt(radarFitter(hits), steps, resolveSettings(TILT_THRESHOLDS, limits));
const hitsOf = (radar, days = 180, seed = 1) => simulateHits(radar, { startMs: START, days, seed });
const leaning = (direction) => ({
  ...SOUND_RADAR,
  noiseDb: 0.5,
  elevationBias: 0.2,
  interferers: [90, 270],
  tilt: { lean: 0.1, direction },
});
const NORTHWARDS = hitsOf(leaning(0));

test.each([0, 75, 200, 310])('a lean of 0.1° towards %i° is recovered', (direction) => {
  const { tilt, sectors } = tiltOf(direction === 0 ? NORTHWARDS : hitsOf(leaning(direction), 180, direction));
  expectWithin(tilt.tilt, 0.1, 0.02);
  expectWithin(tilt.elevationBias, 0.2, 0.02);
  expectWithin(((tilt.direction - direction + 540) % 360) - 180, 0, 10);
  expect(tilt.sectorMisfit).toBeLessThan(0.005);
  for (const { azimuth, elevationBias, error } of sectors)
    expectWithin(elevationBias, 0.2 + 0.1 * Math.cos((azimuth - direction) * RAD), 0.003 + 4 * error);
});

test('a change of pointing in mid-season is no tilt', () => {
  const hits = hitsOf({ ...SOUND_RADAR, change: { fromMs: START + 50 * DAY, elevationBias: 0.12 } }, 110);
  const { tilt } = tiltOf(hits, [{ kind: 'step', series: 'elevationBias', date: '2024-04-23', value: 0.1 }]);
  expect(tilt).toMatchObject({
    tilt: expect.closeTo(0, 1.5),
    direction: null,
    elevationBias: expect.closeTo(0.12, 1.5),
  });
});

test('a step that is not there does not bend the tilt', () => {
  const step = { kind: 'step', series: 'elevationBias', date: '2024-04-15', value: 0.07 };
  expectWithin(tiltOf(NORTHWARDS, [step]).tilt.tilt, 0.1, 0.02);
});

test('a lean that the sectors contradict is not stated, but the sectors are', () => {
  const wobbling = hitsOf(SOUND_RADAR).map((hit) => ({
    ...hit,
    elevation: hit.elevation + 0.03 * Math.sin(4 * hit.sunAzimuth * RAD),
  }));
  const { tilt, sectors, model } = tiltOf(wobbling, [], { maxError: 1 });
  expect(tilt).toMatchObject({ status: 'poorly-constrained', tilt: null });
  expect(tilt.sectorMisfit).toBeGreaterThan(0.01);
  expect(model).toBeNull();
  expect(sectors.length).toBeGreaterThan(8);
});

test('each other reason for no tilt is named', () => {
  expect(tiltOf(hitsOf(leaning(0), 1)).tilt).toMatchObject({
    status: 'narrow-azimuths',
    tilt: null,
    direction: null,
  });
  expect(tiltOf(NORTHWARDS.map((hit) => ({ ...hit, timeErrorS: 60 }))).tilt.status).toBe(
    'poorly-constrained',
  );
  expect(tiltOf(interferers()).tilt.status).toBe('no-fit');
  expect(tiltOf(NORTHWARDS, [], { maxError: 0.001 }).tilt.status).toBe('poorly-constrained');
});

test('a clock that is 30 s ahead looks like a tilt, and is given as such', () => {
  const hits = hitsOf(SOUND_RADAR, 120).map((hit) => {
    const sun = sunAt(SOUND_RADAR.site, Date.parse(hit.time) + 30_000);
    return { ...hit, sunAzimuth: sun.azimuth, sunElevation: sun.elevation };
  });
  expectWithin(tiltOf(hits).tilt.clockEquivalentS, 30, 1);
});
