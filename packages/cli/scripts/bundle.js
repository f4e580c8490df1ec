// Bundles the command, because resolving and reading a hundred modules would double its start-up time.
// As CommonJS it starts faster still, and the packages below stay lazy.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

const SHARED = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  // Heavy, native or rarely needed: the dependencies stay packages and load on demand.
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  logLevel: 'warning',
  metafile: true,
};

/** What the main thread of a scan never loads: other commands, and what it leaves to its workers. */
const NOT_FOR_SCAN = [
  /[\\/]cli[\\/]src[\\/]program[\\/](?!scan\.)/,
  /[\\/]bindings[\\/]dist[\\/](codecs|containers|formats|hdf5|plots|report)[\\/]/,
];

/** The same for fit, check and tilt, whose main thread unpacks small lists itself. */
const NOT_FOR_FITS = [
  /[\\/]cli[\\/]src[\\/]program[\\/](?!(fit|check|tilt)\.)/,
  /[\\/]bindings[\\/]dist[\\/](formats|hdf5|plots|report)[\\/]/,
];

/** Leaves out what the modules that match one of `importers` load with `import()`. */
function without(importers) {
  const setup = (builder) =>
    builder.onResolve({ filter: /^\./ }, ({ kind, importer, path }) =>
      kind === 'dynamic-import' && importers.some((pattern) => pattern.test(importer))
        ? { path, external: true }
        : undefined,
    );
  return { name: 'without', setup };
}

/** Commander loads child_process, and with it net and dgram, for subcommands that are programs. We have none such. */
const LAZY_SPAWN = {
  name: 'lazy-spawn',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { path: 'spawn', namespace: 'lazy' } : undefined,
    );
    builder.onLoad({ filter: /^spawn$/, namespace: 'lazy' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

function command(file, plugins = []) {
  const define = { 'import.meta.dirname': '__dirname' };
  return build({
    ...SHARED,
    entryPoints: ['src/main.ts'],
    outfile: `dist/${file}`,
    format: 'cjs',
    define,
    plugins: [LAZY_SPAWN, ...plugins],
  });
}

/** The pool imports its worker, and importing CommonJS would parse it twice. Codecs and readers are chunks of their own. */
function worker(name, entry) {
  const chunks = { splitting: true, chunkNames: `${name}-chunks/[name]-[hash]` };
  return build({ ...SHARED, ...chunks, entryPoints: { [name]: entry }, outdir: 'dist', format: 'esm' });
}

rmSync('dist', { recursive: true, force: true });
const builds = await Promise.all([
  command('main.cjs'),
  command('scan.cjs', [without(NOT_FOR_SCAN)]),
  command('fit.cjs', [without(NOT_FOR_FITS)]),
  worker('worker', 'src/scan/worker.ts'),
  worker('analysis-worker', 'src/hits/tasks.ts'),
]);

// The licences of what was bundled travel with it. astronomy-engine has its own in a comment, which esbuild keeps.
const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const bundled = new Set(inputs.flatMap((path) => /.*node_modules\/[^/]+/.exec(path) ?? []));
const licences = [...bundled].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.split('/').pop()}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
);
writeFileSync('dist/LICENSES.txt', licences.join('\n\n'));

// esbuild leaves regular expressions and tagged templates as they are. One character beyond Latin-1 in them makes
// Node hold the whole bundle in two bytes a character, which is slower to read and to parse.
for (const path of builds.flatMap(({ metafile }) => Object.keys(metafile.outputs))) {
  const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}
