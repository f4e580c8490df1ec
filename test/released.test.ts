// A program that was written against release 0.1.0 keeps working. released/interface.json is what `observe` saw of it.
import { delimiter, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import released from './released/interface.json';
import { observe } from './released/observe.js';
import { must, ROOT, scratchFolders } from './support.js';

const scratch = scratchFolders();
let present = { columns: {}, names: {} };

beforeAll(async () => {
  present = await observe(ROOT, scratch());
});

test.each(Object.entries(released.columns))('the columns of %s keep their places', (table, columns) => {
  expect(present.columns[table].slice(0, columns.length)).toEqual(columns);
});

test.each(Object.entries(released.names))('every name of %s is still there', (group, names) => {
  expect(names.length).toBeGreaterThan(1);
  expect(names.filter((name) => !present.names[group].includes(name))).toEqual([]);
});

test('a program that uses all the released types compiles', () => {
  const PATH = join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH;
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022'];
  expect(
    must('tsc', [...flags, 'test/released/program.ts'], { cwd: ROOT, env: { ...process.env, PATH } }),
  ).toBe('');
});
