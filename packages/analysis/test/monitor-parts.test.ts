// Rules of monitoring at their edges.
import { expect, test } from 'vitest';
import { clockErrorOf } from '../src/monitor/clock.js';
import { countWatching } from '../src/monitor/shared.js';
import { entriesOf, from, madeUp, reviewOf } from './history.js';

test.each([
  [null, 'open'],
  [0, 'refuted'],
  [0.19, 'refuted'],
  [0.49, 'open'],
  [0.51, 'confirmed'],
  [1.39, 'confirmed'],
  [1.41, 'open'],
])('if sunrise and sunset differ by %s of what a wrong clock gives, that clock is %s', (share, evidence) => {
  // At 45°, a clock's error moves the sun as far in elevation as in azimuth, once up and once down.
  expect(clockErrorOf(-0.3, 45, share && share * -0.6)).toEqual({
    seconds: expect.closeTo((0.3 * 240) / Math.SQRT1_2, 0),
    evidence,
  });
});

test('a radar watches a date only if it has estimates before it and from it on', () => {
  const watches = (days) => countWatching([{ tracks: { zdr: days && { days } } }], 'zdr', '1970-01-11');
  expect([[9, 10], [10, 11], [8, 9], undefined].map(watches)).toEqual([1, 0, 0, 0]);
});

test('a change of quantity is no step in the receiver', () => {
  const radar = madeUp(from(50, { receiverBias: 0.9 }));
  expect(entriesOf(radar)).toEqual([expect.stringContaining('step receiverBias')]);
  for (const { steady } of radar.periods().slice(50)) steady.group = 1;
  expect(entriesOf(radar)).toEqual([]);
});

test.each([
  [4, 'higher'],
  [-4, 'lower'],
])('the advice on a step of %i dB in the flux says "%s"', (size, word) => {
  const fit = (day) => ({ fluxScaled: false, receiverBias: null, flux: day < 50 ? 20 : 20 + size });
  const { alerts } = reviewOf(madeUp((day) => ({ fit: fit(day) })));
  expect(alerts.map(({ advice }) => advice)).toEqual([expect.stringContaining(`${word} than before`)]);
});

test('fits may be missing for as long as silentDays allows', () => {
  const declined = { status: 'too-scattered', azimuthBias: null, elevationBias: null };
  const radar = madeUp(from(50, { fit: declined }));
  const silences = (silentDays) => entriesOf(radar, { silentDays }).filter((entry) => /silence/.test(entry));
  expect([silences(7).length, silences(14).length]).toEqual([1, 0]);
});
