import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { formatHits, scanFiles } from '@sunhit/bindings';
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

async function openPage() {
  const server = await preview({ root: join(ROOT, 'web'), preview: { port: 0 }, logLevel: 'silent' });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close().then(() => server.close()));
  const [url] = server.resolvedUrls.local;
  const page = await browser.newPage();
  const [requests, complaints] = [[], []];
  page.context().on('request', (request) => {
    requests.push(request.url());
    if (request.method() !== 'GET' || !request.url().startsWith(url)) complaints.push(request.url());
  });
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(url);
  return { page, complaints, hasLoadedH5wasm: () => requests.some((request) => request.includes('hdf5')) };
}

async function downloaded(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Download the hits').click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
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

    // A real volume, saved again in HDF5's newest layout.
    const newest = join(scratch(), 'newest.h5');
    const resave =
      'import h5py, sys\nold, new = h5py.File(sys.argv[1]), h5py.File(sys.argv[2], "w", libver="latest")\nfor name in old: old.copy(name, new)\nnew.close()';
    must(PYTHON, ['-c', resave, `${DATA}/odim/sun/fikuo-20110822.h5`, newest]);
    await page.setInputFiles('#files', [...files, newest]);
    await page.getByText(/39 hits in 26 files.*1 read through h5wasm/).waitFor();
    expect(await downloaded(page)).toBe(await inNode([...files, newest]));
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
    await page.getByText(/^37 hits in 42 files/).waitFor();
    expect(await page.textContent('#results')).toContain('odim/not-polar/vp_fixture.h5: a vertical profile');
  },
);

testWith({ Chromium: CHROMIUM })('the simulated example shows a fit near its truth, with plots', async () => {
  const { page, complaints } = await openPage();
  await page.click('#example');
  await page.getByText('The truth is 0.25°').waitFor();
  const [azimuth, elevation] = (await page.locator('table').first().locator('td').allTextContents())
    .slice(2)
    .map(Number.parseFloat);
  expect([azimuth, elevation]).toEqual([expect.closeTo(0.25, 1.7), expect.closeTo(-0.12, 1.7)]);
  expect([
    await page.locator('figure > svg').count(),
    await page.locator('parsererror').count(),
    complaints,
  ]).toEqual([2, 0, []]);
});
