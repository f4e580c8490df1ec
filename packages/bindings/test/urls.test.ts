// URLs and large Blobs as inputs of the library, in Node and in a browser.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatHits, readHits, scanFile, scanFiles } from '@sunhit/bindings';
import { build } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CHROMIUM, launchBrowser, must, ROOT, scratchFolders, testWith } from '../../../test/support.js';
import { splitVolumes } from './moment-files.js';
import { awsVariables, filesBehind, startFront } from './servers.js';

const scratch = scratchFolders();
const [{ files, hits }] = await splitVolumes(1);
const alone = (await scanFile(files.th)).hits;
const unnamed = (list) => list.map(({ file: _, ...hit }) => hit);

/** A tar of the moments, with 5 MB of padding before them. */
function paddedTar() {
  const folder = scratch();
  const members = {
    'padding.png': Buffer.alloc(5e6, '\x89PNG', 'latin1'),
    'a_th.h5': files.th,
    'a_zdr.h5': files.zdr,
  };
  for (const [name, bytes] of Object.entries(members)) writeFileSync(join(folder, name), bytes);
  must('tar', ['cf', 'all.tar', ...Object.keys(members)], { cwd: folder });
  return readFileSync(join(folder, 'all.tar'));
}

function serve(more = {}) {
  const served = { '/radar/%C3%A4%20th.h5': files.th, '/radar/%C3%A4%20zdr.h5': files.zdr, ...more };
  return startFront(
    filesBehind(new Map(Object.entries(served).map(([path, bytes]) => [path, Buffer.from(bytes)]))),
  );
}

test('a URL is an input, as an object or as text, and is named without its query', async () => {
  const front = await serve({ '/hits.csv': formatHits(alone) });
  for (const [name, value] of Object.entries(awsVariables(front.url))) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const [name, path] = [`${front.url}/radar/%C3%A4%20th.h5`, join(scratch(), 'a.h5')];
  writeFileSync(path, files.th);
  for (const [input, file] of [
    [new URL(`${name}?sig=hush`), name],
    [`${name}?sig=hush`, name],
    [new URL('s3://radar/ä th.h5'), 's3://radar/ä th.h5'],
    [pathToFileURL(path), pathToFileURL(path).href],
  ])
    expect((await scanFile(input)).hits).toEqual(alone.map((hit) => ({ ...hit, file })));
  expect(await readHits(new URL(`${front.url}/hits.csv`))).toEqual(
    await readHits(Buffer.from(formatHits(alone))),
  );
  await expect(scanFile(new URL(`${front.url}/none?sig=hush`))).rejects.toMatchObject({
    code: 'unreadable-file',
    message: `${front.url}/none: no such file (HTTP 404)`,
  });
});

test('URLs in a list are read at once, joined, and can be cancelled', async () => {
  const front = await serve();
  const urls = ['none', 'radar/ä th.h5', 'radar/ä zdr.h5'].map((path) => new URL(path, front.url));
  front.delayMs = 50;
  const scan = await scanFiles(urls);
  expect([unnamed(scan.hits), scan.failures.length, front.mostAtOnce]).toEqual([hits, 1, 3]);
  front.fault = () => 'stall';
  await expect(scanFiles(urls, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({
    code: 'aborted',
  });
}, 14_000);

test('of a large Blob, only a part is read', async () => {
  const blob = new Blob([paddedTar()]);
  const slice = vi.spyOn(blob, 'slice');
  expect(unnamed((await scanFiles([blob])).hits)).toEqual(hits);
  const bytes = slice.mock.calls.reduce((sum, [start, end]) => sum + end - start, 0);
  expect([bytes > 0, bytes < blob.size / 5]).toEqual([true, true]);
});

testWith({ Chromium: CHROMIUM })(
  'a browser reads URLs in ranges, and from another origin whatever CORS allows',
  async () => {
    const { outputFiles } = await build({
      stdin: { contents: "export { scanFiles } from '@sunhit/bindings'", resolveDir: ROOT },
      ...{ bundle: true, write: false, format: 'esm', external: ['h5wasm'] },
    });
    const tar = paddedTar();
    const [home, other] = [
      await serve({ '/': '<p>', '/lib.js': outputFiles[0].text, '/all.tar': tar }),
      await serve({ '/all.tar': tar }),
    ];
    const adding = (headers) => (answer) => Object.assign(answer.headers, headers);
    home.fault = ({ url }) => adding({ 'content-type': url === '/lib.js' ? 'text/javascript' : 'text/html' });
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(home.url);
    const scan = async ({ url }) =>
      unnamed(
        await page.evaluate(
          `import('/lib.js').then((lib) => lib.scanFiles([new URL('${url}/all.tar')])).then((scan) => scan.hits)`,
        ),
      );
    expect(await scan(home)).toEqual(hits);
    for (const [exposed, isWhole] of [
      ['ETag, Content-Range', false],
      ['', true],
    ]) {
      other.bytes = 0;
      other.fault = () =>
        adding({ 'access-control-allow-origin': '*', 'access-control-expose-headers': exposed });
      expect([await scan(other), other.bytes >= tar.length]).toEqual([hits, isWhole]);
    }
  },
);
