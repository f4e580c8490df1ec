// Where a value of an ODIM file stops being believed.
import { expect, test } from 'vitest';
import { DAWN, dataset, moment, NOON, open, perRay, scan, sweepWith } from './odim-tree.js';

test.each([
  [90.1, 0],
  [-90.1, 0],
  [52, 360.1],
  [52, -180.1],
])('a radar cannot stand at %f, %f', (lat, lon) => {
  expect(() => open({ where: { lat, lon } })).toThrow('no valid where/lat and where/lon');
});

test.each([
  [90, -180, -180],
  [-90, 180, 180],
  [0, 360, 0],
])('a radar can stand at %f, %f', (lat, lon, longitude) => {
  expect(open({ where: { lat, lon } }).site).toEqual({ latitude: lat, longitude });
});

test.each([0.9, 20_001])('gates of %f m are refused', (rscale) => {
  expect(() => sweepWith({ where: { rscale } })).toThrow('rscale');
});

test('a file without what/object is polar if its first sweep has an elevation', () => {
  const what = { source: 'NOD:xxtst' };
  expect(open({ what }).sweeps).toHaveLength(1);
  expect(() => open({ what, dataset1: dataset({ where: { elangle: undefined } }) })).toThrow('not ODIM_H5');
});

test.each([
  [-295, 'ray'],
  [330, 'ray'],
  [-325, 'sweep'],
  [365, 'sweep'],
])('rays that start %i s after their sweep of a minute are timed by the %s', (lateS, timeSource) => {
  const how = { startazT: perRay((ray) => NOON / 1000 + lateS + ray / 18) };
  const what = { enddate: '20240601', endtime: '120100' };
  expect(sweepWith({ what, how }).timeSource).toBe(timeSource);
});

test.each([4, 100, 360])('%i rays from an azimuth to the same azimuth are a whole circle', (rays) => {
  const data1 = moment('DBZH', undefined, {}, [rays, 200]);
  const sweep = sweepWith({ where: { startaz: 0, stopaz: 0 }, data1 });
  expect(sweep.rayAzimuth(1) - sweep.rayAzimuth(0)).toBeCloseTo(360 / rays);
});

test('a volume’s quantities are listed only if no sweep has reflectivity', () => {
  const velocity = dataset({ ...DAWN, data1: moment('VRADH') });
  expect(scan({ dataset1: velocity }).quantities).toEqual(['VRADH']);
  expect(scan({ dataset1: velocity, dataset2: dataset() }).quantities).toBeUndefined();
});
