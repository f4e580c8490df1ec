// Bundles the command, because resolving and reading a hundred modules would double its start-up time.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

/** Heavy, native or rarely needed: these stay packages and load on demand. */
const EXTERNAL = [
  '@observablehq/plot',
  'cli-progress',
  'fastest-levenshtein',
  'h5wasm',
  'libsql',
  'linkedom',
  'smol-toml',
  'tar-stream',
  'tinypool',
  'valibot',
  'yauzl',
];

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { main: 'src/main.ts', worker: 'src/scan/worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: EXTERNAL,
  loader: { '.css': 'text' },
  // Bundled CommonJS packages require Node's built-ins.
  banner: {
    js: "import { createRequire } from 'node:module'; const require = createRequire(import.meta.url);",
  },
  logLevel: 'warning',
});
