import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { SOUND_RADAR, simulateHits } from '@sunhit/analysis/simulate';
import { checkHits, formatHits, readFlux, scanFiles } from '@sunhit/bindings';
import { strFromU8, unzipSync } from 'fflate';
import { preview } from 'vite';
import { expect, onTestFinished } from 'vitest';
import {
  CHROMIUM,
  DATA,
  filesIn,
  launchBrowser,
  must,
  PYTHON,
  ROOT,
  SAMPLES,
  scratchFolders,
  testWith,
} from '../../test/support.js';

const scratch = scratchFolders();

const browserTest = testWith({ Chromium: CHROMIUM });
const PHONE = { width: 380, height: 700 };

async function openPage(viewport?) {
  const served = [];
  const log = ({ middlewares }) =>
    void middlewares.use(({ url }, _response, next) => next(void served.push(url)));
  const server = await preview({
    root: join(ROOT, 'web'),
    preview: { port: 0, host: '127.0.0.1' },
    plugins: [{ name: 'log', configurePreviewServer: log }],
    logLevel: 'silent',
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close().then(() => server.close()));
  const [url] = server.resolvedUrls.local;
  const page = await browser.newPage({ viewport });
  const complaints = [];
  page.context().on('request', (request) => {
    if (request.method() !== 'GET' || !request.url().includes(url)) complaints.push(request.url());
  });
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(url);
  return { page, complaints, served, hasLoadedH5wasm: () => served.some((path) => path.includes('hdf5_hl')) };
}

async function saved(page, link) {
  const [download] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return readFileSync(await download.path());
}

async function downloaded(page) {
  return String(await saved(page, page.getByText('Download the hits')));
}

function hitsOf(name, days, faults = {}) {
  return simulateHits({ ...SOUND_RADAR, name, ...faults }, { startMs: Date.UTC(2024, 2, 1), days, seed: 1 });
}

function upload(page, files) {
  const entries = Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(content),
  }));
  return page.setInputFiles('#files', entries);
}

testWith({ Chromium: CHROMIUM, h5py: PYTHON, ...SAMPLES })(
  'real files give Node’s hits, and only one that needs h5wasm loads it',
  async () => {
    const { page, complaints, hasLoadedH5wasm } = await openPage();
    const inNode = async (paths) => {
      const files = paths.map((path) => new File([readFileSync(path)], basename(path)));
      return formatHits((await scanFiles(files.sort((a, b) => (a.name < b.name ? -1 : 1)))).hits);
    };
    const files = filesIn(`${DATA}/odim/sun`);
    await page.setInputFiles('#files', files);
    expect(await downloaded(page)).toBe(await inNode(files));
    expect([await page.textContent('#status'), hasLoadedH5wasm()]).toEqual([
      expect.stringMatching(/^37 hits in 25 files/),
      false,
    ]);

    // A real volume, saved again with HDF5's scale-offset filter.
    const filtered = join(scratch(), 'filtered.h5');
    writeFileSync(filtered, readFileSync(`${DATA}/odim/sun/fikuo-20110822.h5`));
    const resave = `import h5py, sys
with h5py.File(sys.argv[1], "r+") as file:
    names = []
    file.visit(names.append)
    for name in (name for name in names if name.endswith("/data")):
        gates = file[name][:]
        del file[name]
        file.create_dataset(name, data=gates, scaleoffset=0)`;
    must(PYTHON, ['-c', resave, filtered]);
    await page.setInputFiles('#files', [...files, filtered]);
    await page.getByText(/37 hits in 26 files.*2 repeats left out; 1 read through h5wasm/).waitFor();
    expect(await downloaded(page)).toBe(await inNode([...files, filtered]));
    expect([hasLoadedH5wasm(), complaints]).toEqual([true, []]);
  },
);

testWith({ Chromium: CHROMIUM, ...SAMPLES })(
  'a dropped folder is searched in depth, and what is no radar data is named',
  async () => {
    const { page } = await openPage();
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [`${DATA}/odim`], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 400, y: 200, data });
    await page.getByText(`37 hits in ${filesIn(`${DATA}/odim`).length} files`).waitFor();
    expect(await page.textContent('#results')).toContain('odim/not-polar/vp_fixture.h5: a vertical profile');
  },
);

browserTest('the first download is small, and the simulated example shows a fit near its truth', async () => {
  const { page, complaints, served } = await openPage(PHONE);
  const sizes = served.map(
    (path) => readFileSync(join(ROOT, 'web/dist', path === '/' ? 'index.html' : path)).length,
  );
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(15_000);
  await page.click('#example');
  await page.getByText('The truth is 0.25°').waitFor();
  const [azimuth, elevation] = (await page.locator('.tile b').allTextContents()).map((text) =>
    Number.parseFloat(text.replace('−', '-')),
  );
  expect([azimuth, elevation]).toEqual([expect.closeTo(0.25, 1.7), expect.closeTo(-0.12, 1.7)]);
  expect([await page.evaluate(() => document.documentElement.scrollWidth), complaints]).toEqual([
    PHONE.width,
    [],
  ]);
});

browserTest(
  'an archive of lists, a flux table and a configuration give the library’s alerts and report',
  async () => {
    const { page, complaints } = await openPage(PHONE);
    const cwd = scratch();
    const lists = {
      off: hitsOf('off', 12, { elevationBias: 0.6 }),
      weak: hitsOf('weak', 12, { receiverBias: -4 }),
    };
    for (const [name, hits] of Object.entries(lists))
      writeFileSync(join(cwd, `${name}.csv`), formatHits(hits));
    const days = Array.from({ length: 12 }, (_, i) => `${20240301 + i} 70\n`);
    writeFileSync(join(cwd, 'flux.txt'), `fluxdate fluxobsflux\n${days.join('')}`);
    must('tar', ['czf', 'all.tgz', 'off.csv', 'weak.csv', 'flux.txt'], { cwd });
    await upload(page, {
      'all.tgz': readFileSync(join(cwd, 'all.tgz')),
      'c.toml': '[alerts]\npointing = 0.1',
      'readme.txt': 'Our hits.',
    });
    await page.getByText('with 1 flux table; with a configuration').waitFor();
    const options = {
      flux: await readFlux(join(cwd, 'flux.txt')),
      alerts: { pointing: 0.1 },
      severity: 'act',
    };
    const alerts = await checkHits(Object.values(lists).flat(), options);
    expect(alerts.map(({ series }) => series)).toEqual(['elevationBias', 'receiverBias']);
    expect((await page.locator('#act .message').allTextContents()).map((text) => text.slice(1))).toEqual(
      alerts.map(({ message }) => message.slice(1)),
    );
    expect(await page.textContent('.remarks')).toMatch(/^Could not be read \(1\)readme.txt: neither/);
    // No value lies off a phone's screen, or in a box that scrolls.
    const edges = await page
      .locator('#radars td')
      .evaluateAll((cells) => cells.map((cell) => cell.getBoundingClientRect().right));
    expect(Math.max(...edges)).toBeLessThan(PHONE.width);

    await page.locator('#act').getByRole('link', { name: 'weak' }).click();
    await page.getByRole('heading', { name: 'weak' }).waitFor();
    expect(String(await saved(page, page.getByText('fits as CSV')))).toMatch(
      /^radar,start.*\nweak,2024-02-26/,
    );
    await page.goBack();
    await page.getByLabel('Name').fill('of');
    expect(await page.locator('#radars td.name:visible').allTextContents()).toEqual(['off']);
    const zip = unzipSync(await saved(page, page.getByText('Download the report')));
    expect(strFromU8(zip['report/index.html'])).toContain('Act on 2 of 2 radars');
    expect(complaints).toEqual([]);
  },
);

browserTest('the only radar with a result is shown at once, with one count of its hits', async () => {
  const { page } = await openPage();
  const good = hitsOf('zz', 3, { elevations: [0.5, 1.5, 2.5, 4, 12] });
  const poor = Array.from({ length: 20 }, (_, i) => ({ ...good.at(-1), radar: `a${i}` }));
  await upload(page, { 'hits.csv': formatHits([...poor, ...good]) });
  await page.getByRole('heading', { name: 'zz' }).waitFor();
  expect(await page.textContent('.report')).toContain(` of ${good.length} hits used`);
  expect((await page.locator('.tile').first().boundingBox()).y).toBeLessThan(600);
});

browserTest('a faulty configuration or a lone flux table is explained', async () => {
  const { page } = await openPage();
  await upload(page, { 'c.toml': '[alerts]\npointng = 0.1', 'hits.csv': formatHits(hitsOf('a', 1)) });
  await page.getByText(/That did not work: c.toml.*pointng/).waitFor();
  await upload(page, { 'flux.txt': 'fluxdate fluxobsflux\n20240301 70\n' });
  await page.getByText('A flux table holds no hits').waitFor();
  expect(await page.textContent('#status')).toMatch(/^0 hits in 1 file/);
});
