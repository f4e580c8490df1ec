import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolders } from '../../../test/support.js';
import { PathSet } from '../src/files/path-set.js';
import { walk } from '../src/files/walk.js';
import { inOrder } from '../src/scan/in-order.js';

// A file system without inodes.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const statSync = (path, options) =>
    Object.assign(fs.statSync(path, options), { ino: options?.bigint ? 0n : 0 });
  return { ...fs, statSync };
});

const scratch = scratchFolders();

test('where every inode is 0, all folders are walked, each once', async () => {
  const root = scratch();
  for (const folder of ['a', 'a/b', 'c']) {
    mkdirSync(join(root, folder));
    writeFileSync(join(root, folder, 'x'), '');
  }
  symlinkSync('..', join(root, 'c/up'));
  const found = [];
  for await (const batch of walk([root])) found.push(...batch.map(({ path }) => relative(root, path)));
  expect(found).toEqual(['a/b/x', 'a/x', 'c/x']);
});

test('a set of paths holds what was added as it grows, and nothing else', () => {
  const set = new PathSet();
  const paths = Array.from({ length: 20_000 }, (_, i) => `/archive/${i}_th.h5`);
  for (const path of paths.slice(0, 10_000)) set.add(path);
  expect(paths.filter((path) => set.has(path))).toEqual(paths.slice(0, 10_000));
});

test('results come in the order of their jobs, of which only so many run at once', async () => {
  let [running, most] = [0, 0];
  async function* jobs() {
    for (const delay of [30, 1, 20, 1, 1, 5]) {
      most = Math.max(most, ++running);
      yield { result: new Promise((resolve) => setTimeout(resolve, delay, delay)) };
    }
  }
  const results = [];
  for await (const result of inOrder(jobs(), 3)) {
    running--;
    results.push(result);
  }
  expect([results, most]).toEqual([[30, 1, 20, 1, 1, 5], 3]);
});
