// Bundles the command, because resolving and reading a hundred modules would double its start-up time.
// As CommonJS it starts faster still. What the source loads with `import()` becomes a chunk of its own.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'rolldown';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Heavy, native or rarely needed: the dependencies stay packages and load on demand. */
const PACKAGES = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });

/**
 * The modules that each file starts with. Code that runs together has to lie in one file, because V8 puts
 * the constants and functions of its own file into the code that uses them, but not those of another.
 */
const FILES = {
  'main.cjs': ['main'],
  'scan.cjs': ['commands/scan', 'main'],
  'fit.cjs': ['commands/fit', 'main'],
  // The pool imports its worker, and importing CommonJS would parse it twice.
  'worker.js': ['scan/worker'],
  'analysis-worker.js': ['hits/tasks'],
};

const ENTRY = '\0entry';
const SPAWN = '\0spawn';

function madeModules(starts) {
  const made = {
    [ENTRY]: starts.map((name) => `export * from ${JSON.stringify(resolve(`src/${name}.ts`))};`).join('\n'),
    // Commander loads child_process, and with it net and dgram, for subcommands that are programs. We have none such.
    [SPAWN]: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
  };
  return {
    name: 'made-modules',
    resolveId(id, importer) {
      if (id === 'node:child_process' && /[\\/]commander[\\/]/.test(importer)) return SPAWN;
      return id === ENTRY ? id : null;
    },
    load: (id) => made[id],
  };
}

/** The bundler declares classes with `var`, which V8 has to look up at each use. */
const CONSTANT_CLASSES = {
  name: 'constant-classes',
  renderChunk: (code) => code.replace(/^var (?=[\w$]+ = class\b)/gm, 'const '),
};

async function bundle([file, starts]) {
  const [name, extension] = file.split('.');
  const { output } = await build({
    input: ENTRY,
    platform: 'node',
    external: (id) => PACKAGES.some((each) => id === each || id.startsWith(`${each}/`)),
    plugins: [madeModules(starts), CONSTANT_CLASSES],
    checks: { ineffectiveDynamicImport: false },
    preserveEntrySignatures: 'allow-extension',
    optimization: { inlineConst: true },
    write: false,
    output: {
      format: extension === 'cjs' ? 'cjs' : 'esm',
      entryFileNames: file,
      chunkFileNames: `${name}-[name]-[hash].${extension}`,
      strict: true,
      comments: { legal: true, annotation: false, jsdoc: false },
    },
  });
  return output;
}

const chunks = (await Promise.all(Object.entries(FILES).map(bundle))).flat();
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

// One character beyond Latin-1 makes Node hold a whole file in two bytes a character, which is slower to parse.
const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
for (const { fileName, code } of chunks)
  writeFileSync(`dist/${fileName}`, code.replace(/[\u0080-\uffff]/g, escaped));

// The licences of what was bundled travel with it. astronomy-engine has its own in a comment, which is kept.
const inputs = chunks.flatMap(({ moduleIds }) => moduleIds);
const bundled = new Set(inputs.flatMap((path) => /.*node_modules[\\/][^\\/]+/.exec(path) ?? []));
const licences = [...bundled].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.split(/[\\/]/).pop()}\n\n${readFileSync(`${folder}/${name}`, 'utf8')}`),
);
writeFileSync('dist/LICENSES.txt', licences.join('\n\n'));
