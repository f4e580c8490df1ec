// Every habit of ODIM files and every other format, against results that were made without the product.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scanFiles } from '@sunhit/bindings';
import { expect } from 'vitest';
import { DATA, dataTest, expectWithin, filesIn, must, scratchFolders } from '../../../test/support.js';
import { scanHits, unnamed } from './archive.js';

const scratch = scratchFolders();
const expectedIn = (folder) => JSON.parse(readFileSync(join(DATA, folder, 'expected.json'), 'utf8'));
const byTime = (a, b) => Date.parse(a.time) - Date.parse(b.time) || a.azimuth - b.azimuth;

function expectHits(found, expected, toleranceMs, label) {
  const left = [...found];
  for (const hit of expected) {
    const at = left.findIndex(
      ({ azimuth, time }) =>
        Math.abs(azimuth - hit.azimuth) <= 0.02 &&
        Math.abs(Date.parse(time) - Date.parse(hit.time)) <= toleranceMs,
    );
    if (at < 0 && hit.borderline) continue;
    expect(at, `${label}: no hit at ${hit.time}, ${hit.azimuth}°`).toBeGreaterThanOrEqual(0);
    const [ours] = left.splice(at, 1);
    for (const name of ['elevation', 'sunAzimuth', 'sunElevation'])
      expectWithin(ours[name], hit[name], 0.02, `${label} ${name}`);
    expectWithin(ours.power, hit.power, 0.15, `${label} power`);
    if (hit.zdr === null) expect(ours.zdr, `${label} zdr`).toBeNull();
    else expectWithin(ours.zdr, hit.zdr, 0.05, `${label} zdr`);
  }
  expect(left, `${label}: hits that are not expected`).toEqual([]);
}

for (const [folder, toleranceMs, cases] of [
  ['quirks', 1000, 25],
  ['formats', 1500, 50],
] as const) {
  dataTest(
    `each case in ${folder}/ gives its hits: from the command, from a tar and in the library`,
    async () => {
      const root = join(DATA, folder);
      const expected = Object.entries(expectedIn(folder));
      expect(expected.filter(([name]) => existsSync(join(root, name)))).toHaveLength(cases);
      const { hits } = scanHits([root]);
      for (const [name, { hits: wanted }] of expected) {
        const own = hits.filter(({ file }) => `${file}/`.startsWith(`${join(root, name)}/`));
        expectHits(own, wanted, toleranceMs, name);
      }
      expect((await scanFiles(filesIn(root))).hits.sort(byTime)).toEqual(hits.toSorted(byTime));
      const tar = join(scratch(), 'all.tar');
      must('tar', ['cf', tar, '--sort=name', '.'], { cwd: root });
      expect(unnamed(scanHits([tar]).hits)).toEqual(unnamed(hits));
    },
  );
}
