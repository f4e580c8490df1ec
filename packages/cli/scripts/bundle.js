// Bundles the command, because resolving and reading a hundred modules would double its start-up time.
// As CommonJS it starts faster still, and the packages below stay lazy.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** Heavy, native or rarely needed: the dependencies stay packages and load on demand. */
const PACKAGES = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
const OTHER_COMMANDS = readdirSync('src/commands')
  .filter((name) => name !== 'scan.ts')
  .map((name) => `../commands/${name.replace('.ts', '.js')}`);

function bundle(entry, file, leftOut = []) {
  return build({
    entryPoints: [entry],
    outfile: `dist/${file}`,
    bundle: true,
    format: file.endsWith('.cjs') ? 'cjs' : 'esm',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    lineLimit: 200,
    external: [...PACKAGES, ...leftOut],
    define: { 'import.meta.dirname': '__dirname' },
    logLevel: 'warning',
    metafile: true,
  });
}

rmSync('dist', { recursive: true, force: true });
const [{ metafile }] = await Promise.all([
  bundle('src/main.ts', 'main.cjs'),
  bundle('src/main.ts', 'scan.cjs', OTHER_COMMANDS),
  // The pool imports its worker, and importing CommonJS would parse it twice.
  bundle('src/scan/worker.ts', 'worker.js'),
  bundle('src/hits/tasks.ts', 'analysis-worker.js'),
]);

// The licences of what was bundled travel with it. astronomy-engine has its own in a comment, which esbuild keeps.
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/[^/]+/.exec(path) ?? []),
);
const licences = [...bundled].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.split('/').pop()}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
);
writeFileSync('dist/LICENSES.txt', licences.join('\n\n'));
