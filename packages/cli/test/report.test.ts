import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits } from '@sunhit/bindings';
import { expect, onTestFinished, test } from 'vitest';
import {
  CHROMIUM,
  DATA,
  filesIn,
  launchBrowser,
  SAMPLES,
  scratchFolders,
  sunhit,
  testWith,
} from '../../../test/support.js';

const scratch = scratchFolders();

/** Makes a report and opens its every page and plot, on a narrow screen. Returns the tab, on the index. */
async function openReport(args) {
  const out = scratch();
  expect(sunhit(['report', ...args, '--out', out]).status).toBe(0);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 380, height: 700 } });
  const complaints = [];
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('dialog', (dialog) => complaints.push(dialog.message()));
  page.on('request', (request) => request.isNavigationRequest() || complaints.push(request.url()));
  for (const file of [
    ...filesIn(out).filter((name) => /\.(html|svg)$/.test(name)),
    join(out, 'index.html'),
  ]) {
    await page.goto(pathToFileURL(file).href);
    expect(await page.locator('parsererror, img').count(), file).toBe(0);
    if (file.endsWith('.svg')) continue;
    expect(await page.evaluate(() => document.documentElement.scrollWidth), file).toBe(380);
    const links = await page.evaluate(() => [...document.links].map(({ href }) => href));
    expect(links.filter((link) => !existsSync(fileURLToPath(link)))).toEqual([]);
  }
  expect(complaints).toEqual([]);
  return { page, out, names: () => page.locator('#radars td.name').allTextContents() };
}

const browserTest = testWith({ Chromium: CHROMIUM });
const sampleTest = testWith({ Chromium: CHROMIUM, ...SAMPLES });

sampleTest('the report on radars of known truth opens cleanly, and its table sorts', async () => {
  const { page, names } = await openReport([`${DATA}/known-truth`]);
  await page.getByRole('button', { name: 'Elevation bias' }).click();
  expect(await names()).toEqual(['xxoff', 'xxnor', 'xxhol', 'xxsou', 'xxpol']);
  await page.getByRole('button', { name: 'Radar' }).dblclick();
  expect(await names()).toEqual(['xxsou', 'xxpol', 'xxoff', 'xxnor', 'xxhol']);
});

sampleTest('the report on real hit lists opens cleanly, with the alerts of check', async () => {
  const args = [`${DATA}/hit-lists`, '--flux', `${DATA}/flux/fluxtable.txt`];
  const { page } = await openReport(args);
  await page.getByRole('link', { name: 'KTLX' }).first().click();
  const shown = await page.locator('ul.card li').allTextContents();
  const checked = sunhit(['check', ...args]).stdout.match(/(?<=^KTLX: ).*/gm);
  expect(shown.map((text) => text.toLowerCase())).toEqual(checked.map((text) => text.toLowerCase()));
});

sampleTest('radars without a result are listed with the reason and what would help', async () => {
  const { page } = await openReport([`${DATA}/odim`]);
  expect(await page.textContent('body')).toMatch(
    /Without a result.*No hits: no reflectivity.*send TH.*Too few hits/s,
  );
});

browserTest('markup and paths in a radar’s name stay text', async () => {
  const radars = [
    '<img src=x onerror=alert(1)>',
    '</title></script>"&',
    '../../up',
    '=CMD()',
    'index',
    'Index',
  ];
  const campaign = { startMs: Date.UTC(2024, 2, 1), days: 2, seed: 1 };
  const list = join(scratch(), 'hits.csv');
  writeFileSync(
    list,
    formatHits(radars.flatMap((name) => simulateHits({ ...SOUND_RADAR, name, azimuthBias: 0.4 }, campaign))),
  );
  const { out, names } = await openReport([list]);
  expect((await names()).sort()).toEqual(radars.toSorted());
  expect(filesIn(join(out, 'radars'))).toHaveLength(2 * radars.length);
  for (const table of ['fits.csv', 'alerts.csv'])
    expect(readFileSync(join(out, table), 'utf8')).toContain("\n'=CMD(),");
});

test('a report does not replace a page that is not its own', () => {
  const out = scratch();
  writeFileSync(join(out, 'index.html'), 'mine');
  expect(sunhit(['report', out, '--out', out])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would be lost'),
  });
});
