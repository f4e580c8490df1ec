// The errors and the scatter of fits, on 13 months of real NEXRAD radars.
import { expect } from 'vitest';
import { DATA, dataTest, expectWithin } from '../../../test/support.js';
import { coverage, withNext } from '../../analysis/test/cloud.js';
import { fitHits, fitTilt, readFlux, readHits } from '../dist/index.js';

const NAMES = ['azimuthBias', 'elevationBias', 'azimuthWidth', 'elevationWidth', 'zdr', 'receiverBias'];
const LISTS = ['hit-lists/KABX', 'network/KATX', 'network/KCAE', 'network/KGGW', 'network/KLWX'];
const SLOW = 120_000;

let loaded = null;
function load() {
  loaded ??= Promise.all([
    readFlux(`${DATA}/flux/fluxtable.txt`),
    ...LISTS.map((list) => readHits(`${DATA}/${list}.asc.gz`)),
  ]);
  return loaded;
}

const nextDays = (fits) =>
  withNext(fits).filter(([a, b]) => a.end === b.start && a.status === 'ok' && b.status === 'ok');
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

dataTest(
  'daily fits scatter little, and their errors cover the next day',
  async () => {
    const [flux, ...radars] = await load();
    const pairs = [];
    for (const hits of radars) pairs.push(nextDays(await fitHits(hits, { period: 'day', flux })));
    for (const name of NAMES) expectWithin(coverage(pairs.flat(), name), 0.94, 0.04, name);
    const scatter = (name) =>
      median(
        pairs.map((own) => (1.4826 * median(own.map(([a, b]) => Math.abs(a[name] - b[name])))) / Math.SQRT2),
      );
    expect(scatter('azimuthBias')).toBeLessThan(0.01);
    expect(scatter('elevationBias')).toBeLessThan(0.0145);
    expect(pairs.flat().length).toBeGreaterThan(1850);
  },
  SLOW,
);

dataTest(
  'a month’s odd days agree with its even days',
  async () => {
    const [flux, ...radars] = await load();
    const half = (parity) =>
      fitHits(
        radars.flat().filter(({ time }) => time[9] % 2 === parity),
        { period: 'month', flux },
      );
    const [odd, even] = [await half(1), await half(0)];
    const pairs = even.map((fit) => [
      fit,
      odd.find(({ radar, start }) => radar === fit.radar && start === fit.start),
    ]);
    for (const name of NAMES) expect(coverage(pairs, name), name).toBeGreaterThanOrEqual(0.9);
  },
  SLOW,
);

dataTest(
  'a day fitted without its history has errors that cover the next day',
  async () => {
    const [flux, ...radars] = await load();
    const days = radars.flat().filter(({ time }) => time.startsWith('2019-04'));
    const fits = await fitHits(
      days.map((hit) => ({ ...hit, radar: hit.radar + hit.time.slice(0, 10) })),
      { period: 'day', flux },
    );
    for (const name of NAMES) expect(coverage(nextDays(fits), name), name).toBeGreaterThanOrEqual(0.9);
  },
  SLOW,
);

dataTest(
  'KABX has one ZDR wherever its widths come from, and no lean that its sectors contradict',
  async () => {
    const [, kabx] = await load();
    const hits = kabx.filter(({ time }) => time.startsWith('2019-09'));
    const [free] = await fitHits(hits, { period: 'month' });
    const [fixed] = await fitHits(hits, {
      period: 'month',
      widths: { azimuth: free.azimuthWidth, elevation: free.elevationWidth },
    });
    expectWithin(free.zdr, -0.3, 0.03);
    expectWithin(fixed.zdr, free.zdr, 0.01);
    expect(await fitTilt(kabx)).toMatchObject([{ status: 'poorly-constrained', tilt: null }]);
  },
  SLOW,
);
