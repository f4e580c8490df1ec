// Installs sunhit as users do, in empty folders outside the checkout. It needs the npm registry.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, filesIn, launchBrowser, must, ROOT, scratchFolders, testWith } from './support.js';

const scratch = scratchFolders();
const PACKAGES = ['core-wasm', 'analysis', 'bindings', 'cli'].map((name) => join(ROOT, 'packages', name));
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const installTest = testWith({
  'SUNHIT_TEST_INSTALL=1': process.env.SUNHIT_TEST_INSTALL,
  Chromium: CHROMIUM,
});
/** Without what `npm test` has told its children about this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/i.test(name),
  ),
);

const consumer = (library) => `
import { type Fit, fitHits, plotHits, scanFiles, SunhitError } from '${library}';
export async function analyse(inputs: (string | Blob)[]): Promise<string> {
  const { hits, failures } = await scanFiles(inputs);
  if (failures[0]?.error instanceof SunhitError) return failures[0].error.code;
  const [fit]: Fit[] = await fitHits(hits);
  // @ts-expect-error The types are real.
  fit.noSuchField;
  return \`\${fit.status} \${(await plotHits(hits)).slice(0, 4)}\`;
}`;

async function expectWorkingInstall(specs, library) {
  const cwd = scratch();
  const options = { cwd, env };
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  must('npm', ['install', '--prefer-offline', ...specs], options);

  const sunhit = (...args) => must(join(cwd, 'node_modules/.bin/sunhit'), args, options);
  sunhit('simulate', '--out', 'volumes', '--radars', '1', '--days', '3');
  must('tar', ['czf', 'volumes.tgz', 'volumes'], options);
  sunhit('scan', 'volumes', 'volumes.tgz', '--jobs', '2', '--db', 'hits.db');
  writeFileSync(join(cwd, 'c.toml'), '[fit]\nminHits = 9');
  sunhit('report', 'hits.db', '--config', 'c.toml', '--out', 'report');
  expect(readFileSync(join(cwd, 'report/radars/sim001.html'), 'utf8')).toContain('Azimuth bias');

  writeFileSync(join(cwd, 'consumer.ts'), consumer(library));
  must(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', 'nodenext', '--target', 'es2022', 'consumer.ts'],
    options,
  );
  const files = filesIn(join(cwd, 'volumes/sim001'));
  const script = "import { analyse } from './consumer.js'; console.log(await analyse(process.argv.slice(1)))";
  expect(must(process.execPath, ['--input-type=module', '-e', script, ...files], options)).toBe('ok <svg\n');

  const html = `<input type="file" multiple><output></output><script type="module">
    import { analyse } from './consumer.js';
    document.oninput = async ({ target }) => { target.nextSibling.value = await analyse([...target.files]); };</script>`;
  writeFileSync(join(cwd, 'index.html'), html);
  await build({ root: cwd, logLevel: 'error' });
  const [server, browser] = [
    await preview({ root: cwd, preview: { port: 0 }, logLevel: 'silent' }),
    await launchBrowser(),
  ];
  onTestFinished(() => browser.close().then(() => server.close()));
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.setInputFiles('input', files);
  expect(await page.textContent('output:not(:empty)')).toBe('ok <svg');
}

function pack(folders) {
  const out = scratch();
  for (const cwd of folders) must('npm', ['pack', '--pack-destination', out], { cwd, env });
  return filesIn(out);
}

/** The working tree as a repository of its own, unbuilt: packing the root builds it, which other tests must not see. */
function freshRepository() {
  const cwd = scratch();
  const files = must('git', ['ls-files', '-co', '--exclude-standard'], { cwd: ROOT }).trim().split('\n');
  for (const file of files.filter((name) => existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(cwd, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '-A'], [...identity, 'commit', '-m', 'Test']])
    must('git', args, { cwd });
  return cwd;
}

installTest(
  'the four workspace tarballs give the command and the library',
  () => expectWorkingInstall(pack(PACKAGES), '@sunhit/bindings'),
  600_000,
);

installTest(
  'the repository itself gives the command and the library',
  () => expectWorkingInstall([`git+file://${freshRepository()}`], 'sunhit'),
  600_000,
);

installTest(
  'its one tarball passes publint, and gives the command and the library',
  async () => {
    const repository = freshRepository();
    must('npm', ['ci', '--prefer-offline'], { cwd: repository, env });
    const [tarball] = pack([repository]);
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      level: 'warning',
    });
    expect(messages).toEqual([]);
    await expectWorkingInstall([tarball], 'sunhit');
  },
  600_000,
);

test.each(PACKAGES)('publint finds nothing in %s', async (pkgDir) => {
  expect((await publint({ pkgDir, pack: 'npm', level: 'warning' })).messages).toEqual([]);
});

test.each(['dependencies', 'optionalDependencies'])(
  'the one package has the %s of its workspaces',
  (kind) => {
    const needs = PACKAGES.flatMap((folder) => Object.entries(manifestOf(folder)[kind] ?? {}));
    expect(manifestOf(ROOT)[kind]).toEqual(
      Object.fromEntries(needs.filter(([name]) => !name.startsWith('@sunhit/'))),
    );
  },
);
