// Lays the built workspaces out as the one package `sunhit`, which `npm pack` and an install from git give.
// They become folders of dist/, and their imports of each other become relative.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';

/** What a workspace's package.json exports as its root, or under a subpath. */
function fileOf(workspace, entry) {
  return `dist/${workspace}${entry}/${workspace === 'analysis' && !entry ? 'common' : 'index'}.js`;
}

rmSync('dist', { recursive: true, force: true });
for (const name of ['core-wasm', 'analysis', 'bindings'])
  cpSync(`packages/${name}/dist`, `dist/${name}`, { recursive: true });

for (const name of readdirSync('dist', { recursive: true }).filter((path) => /\.[jt]s$/.test(path))) {
  const file = `dist/${name.replaceAll('\\', '/')}`;
  const relative = (_match, workspace, entry = '') =>
    `'./${posix.relative(posix.dirname(file), fileOf(workspace, entry))}'`;
  writeFileSync(file, readFileSync(file, 'utf8').replace(/'@sunhit\/([\w-]+)(\/\w+)?'/g, relative));
}
