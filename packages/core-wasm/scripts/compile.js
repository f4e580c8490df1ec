// Compiles the AssemblyScript modules and inlines them as base64, so that no bundler needs a plugin.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS = [
  '-O3',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--noAssert',
  '--use',
  'abort=',
  '--importMemory',
  '--zeroFilledMemory',
];
const MODULES = readdirSync('assembly').flatMap((file) => /^[\w-]+(?=\.ts$)/.exec(file) ?? []);

mkdirSync('src/generated', { recursive: true });
for (const name of MODULES) {
  const writeFile = (_path, binary) => {
    const base64 = Buffer.from(binary).toString('base64');
    writeFileSync(`src/generated/${name}.ts`, `export const wasm: string = '${base64}';\n`);
  };
  const args = [`assembly/${name}.ts`, '--outFile', `${name}.wasm`, ...FLAGS];
  const { error } = await asc.main(args, { writeFile, stderr: process.stderr });
  if (error) throw error;
}
