import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { formatHits, renderReport } from '@sunhit/bindings';
import { expect, onTestFinished, test } from 'vitest';
import {
  CHROMIUM,
  DATA,
  filesIn,
  launchBrowser,
  SAMPLES,
  scratchFolders,
  sunhit,
  sunhitJson,
  testWith,
} from '../../../test/support.js';

const scratch = scratchFolders();

/** Makes a report and opens its every page, on a narrow screen. Returns the tab, on the index. */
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
  const plots = filesIn(out).filter((name) => name.endsWith('.svg'));
  const faulty = await page.evaluate(
    (texts) =>
      texts.filter((text) =>
        new DOMParser().parseFromString(text, 'image/svg+xml').querySelector('parsererror'),
      ),
    plots.map((file) => readFileSync(file, 'utf8')),
  );
  expect(faulty).toEqual([]);
  for (const file of [
    ...filesIn(join(out, 'radars')).filter((name) => name.endsWith('.html')),
    join(out, 'index.html'),
  ]) {
    await page.goto(pathToFileURL(file).href);
    expect(await page.locator('img').count(), file).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), file).toBe(380);
    const links = await page.evaluate(() =>
      [...document.querySelectorAll('a[href]')].map(
        (link) => new URL(link.getAttribute('href'), location.href).href,
      ),
    );
    expect(links.filter((link) => !existsSync(fileURLToPath(link)))).toEqual([]);
  }
  expect(complaints).toEqual([]);
  return { page, out, names: () => page.locator('#radars td.name:visible').allTextContents() };
}

const browserTest = testWith({ Chromium: CHROMIUM });
const sampleTest = testWith({ Chromium: CHROMIUM, ...SAMPLES });

function hitsOf(name, faults = {}, days = 2) {
  return simulateHits({ ...SOUND_RADAR, name, ...faults }, { startMs: Date.UTC(2024, 2, 1), days, seed: 1 });
}

function listOf(hits) {
  const list = join(scratch(), 'hits.csv');
  writeFileSync(list, formatHits(hits));
  return list;
}

function contentsOf(out) {
  return Object.fromEntries(filesIn(out).map((file) => [relative(out, file), readFileSync(file, 'utf8')]));
}

browserTest('the table sorts and filters from the keyboard, and the lesser alerts are folded', async () => {
  const biases = { able: 0.25, baker: -0.7, charlie: 0.03 };
  const hits = Object.entries(biases).flatMap(([name, elevationBias]) => hitsOf(name, { elevationBias }));
  const { page, names } = await openReport([listOf([...hits, { ...hits.at(-1), radar: 'alone' }])]);
  expect(await names()).toEqual(['baker', 'able', 'charlie', 'alone']);
  await page.getByRole('button', { name: 'Elevation bias' }).press('Enter');
  expect(await names()).toEqual(['baker', 'charlie', 'able', 'alone']);
  await page.keyboard.press('Space');
  expect(await names()).toEqual(['able', 'charlie', 'baker', 'alone']);
  await page.getByRole('button', { name: 'Radar' }).press('Enter');
  expect(await names()).toEqual(['able', 'alone', 'baker', 'charlie']);
  await page.getByLabel('Name').pressSequentially('LE');
  expect([await names(), await page.textContent('output')]).toEqual([['able'], '1 of 4']);
  await page.getByLabel('Name').clear();
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowDown');
  expect(await names()).toEqual(['baker']);

  const shown = () => page.locator('.first .name:visible').allTextContents();
  expect(await shown()).toEqual(['baker']);
  await page.locator('#watch summary').first().press('Enter');
  expect(await shown()).toEqual(['baker', 'able']);
});

sampleTest('on real lists, the first screen has the map and the alerts of check --severity act', async () => {
  const lists = ['network/KATX', 'hit-lists/KTLX', 'network/KHDX'].map((name) => `${DATA}/${name}.asc.gz`);
  const args = [...lists, '--flux', `${DATA}/flux/fluxtable.txt`];
  const { page } = await openReport(args);
  const urgent = sunhitJson(['check', ...args, '--severity', 'act']);
  expect(urgent[0]).toMatchObject({ radar: 'KATX', series: 'elevationBias' });
  const shown = await page.locator('#act .message').allTextContents();
  expect(shown.map((text) => text.slice(1))).toEqual(urgent.map(({ message }) => message.slice(1)));
  await page.setViewportSize({ width: 1280, height: 720 });
  for (const part of ['.first > figure', '#act svg']) {
    const { y, height } = await page.locator(part).last().boundingBox();
    expect(y + height, part).toBeLessThan(720);
  }
  expect(Number(/r = ([\d.]+), over/.exec(await page.textContent('main'))[1])).toBeGreaterThan(0.5);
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
    'a'.repeat(200),
  ];
  const { out, names } = await openReport([
    listOf(radars.flatMap((name) => hitsOf(name, { azimuthBias: 0.6 }))),
  ]);
  expect((await names()).sort()).toEqual(radars.toSorted());
  expect(filesIn(join(out, 'radars'))).toHaveLength(2 * radars.length);
  for (const table of ['fits.csv', 'alerts.csv'])
    expect(readFileSync(join(out, table), 'utf8')).toContain("\n'=CMD(),");
});

test('the command writes the very files that the library renders', async () => {
  const hits = [...hitsOf('a', { azimuthBias: 0.6 }, 20), ...hitsOf('b', {}, 20)];
  const out = scratch();
  sunhit(['report', listOf(hits), '--period', 'day', '--out', out]);
  const rendered = {};
  for await (const { path, content } of renderReport(hits, { period: 'day' })) rendered[path] = content;
  expect(contentsOf(out)).toEqual(rendered);
});

test('a rerun removes what it wrote for radars that have gone, and nothing else', () => {
  const [out, fresh] = [scratch(), scratch()];
  const list = listOf(['stays', 'gone', 'annotated', 'replaced'].flatMap((name) => hitsOf(name)));
  sunhit(['report', list, '--out', out]);
  copyFileSync(join(out, 'radars/gone.html'), join(out, 'radars/copy.html'));
  copyFileSync(join(out, 'plots/gone/hits.svg'), join(out, 'plots/annotated/copy.svg'));
  for (const path of ['notes.txt', 'radars/annotated.csv', 'radars/replaced.html'])
    writeFileSync(join(out, path), 'mine');
  const before = Object.keys(contentsOf(out));
  for (const folder of [out, fresh])
    expect(sunhit(['report', list, '--radar', 'stays', '--out', folder]).status).toBe(0);
  const kept = before.filter((path) => /copy|notes|annotated\.csv|replaced/.test(path));
  expect(Object.keys(contentsOf(out))).toEqual([...Object.keys(contentsOf(fresh)), ...kept].sort());
  expect(existsSync(join(out, 'plots/gone'))).toBe(false);
});

test.each(['index.html', 'fits.csv', 'radars/a.csv', 'radars/a.html', 'plots/map.svg'])(
  'a report does not replace a user’s %s',
  (path) => {
    const out = scratch();
    mkdirSync(join(out, path, '..'), { recursive: true });
    writeFileSync(join(out, path), 'mine');
    expect(sunhit(['report', listOf(hitsOf('a')), '--out', out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would be lost'),
    });
    expect(readFileSync(join(out, path), 'utf8')).toBe('mine');
  },
);
