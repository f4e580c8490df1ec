import { SunhitError } from '@sunhit/analysis';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAWN, dataset, moment, NOON, numbered, perRay, scan } from './odim-tree.js';

const RAYS = 72;
const DAWN_S = NOON / 1000 - 7 * 3600;
const NAMES = {
  what: ['startdate', 'starttime', 'enddate', 'endtime', 'product'],
  where: ['elangle', 'rscale', 'rstart', 'a1gate', 'startaz', 'stopaz'],
  how: [
    'antspeed',
    'rpm',
    'astart',
    'scan_index',
    'gasattn',
    'radconstV',
    'RXlossV',
    'startazA',
    'stopazA',
    'azangles',
    'startazT',
    'stopazT',
    'startelA',
    'stopelA',
    'elangles',
  ],
};

const lists = fc
  .tuple(
    fc.constantFrom(0, 5, 359, DAWN_S, 1e300),
    fc.constantFrom(0, 0.01, 5, -5),
    fc.nat(RAYS),
    fc.nat(RAYS),
  )
  .map(([first, step, from, to]) =>
    perRay((ray) => (ray >= from && ray < to ? Number.NaN : first + step * ray), RAYS),
  );
const scalars = fc.constantFrom(
  undefined,
  0,
  -1,
  1,
  5,
  62,
  -12,
  1e300,
  -1e300,
  5e-315,
  Number.NaN,
  '',
  'x',
  '0500',
  '050200',
  '20240601',
  '1:2,,:',
);
const place = fc.constantFrom(
  ...Object.entries(NAMES).flatMap(([section, names]) => names.map((name) => [section, name])),
);

test('any attribute of any value gives a SunhitError or sound hits', () => {
  const sun = (ray, gate) => (ray === 12 ? 20 * Math.log10(gate + 0.5) : Number.NaN);
  let hits = 0;
  const property = fc.property(
    fc.array(fc.tuple(fc.nat(2), place, fc.oneof(scalars, lists)), { maxLength: 10 }),
    (edits) => {
      const datasets = ['TH', 'TV', 'TH'].map((name) =>
        dataset({ ...DAWN, how: {}, data1: moment(name, sun, {}, [RAYS, 60]) }),
      );
      for (const [i, [section, name], value] of edits) datasets[i][section][name] = value;
      try {
        for (const hit of scan(numbered(datasets)).hits) {
          hits++;
          expect(
            Object.entries(hit).filter(([, value]) => typeof value === 'number' && !Number.isFinite(value)),
          ).toEqual([]);
        }
      } catch (error) {
        if (!(error instanceof SunhitError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: Number(process.env.SUNHIT_FUZZ_RUNS ?? 600) });
  expect(hits).toBeGreaterThan(600);
});
