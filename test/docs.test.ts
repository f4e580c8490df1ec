import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { HIT_FIELDS } from '@sunhit/analysis';
import { readConfig } from '@sunhit/bindings';
import { expect, test } from 'vitest';
import { SECTIONS } from '../packages/bindings/src/config/sections.js';
import { filesIn, must, ROOT, scratchFolders, sunhit } from './support.js';

const scratch = scratchFolders();
const read = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, code]) => code);

test('the library’s examples print what their comments say, and the configuration’s is accepted', () => {
  const cwd = scratch();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/sunhit'));
  sunhit(['simulate', '--out', 'all', '--radars', '1', '--days', '1'], { cwd });
  cpSync(join(cwd, 'all/sim001/20240301'), join(cwd, 'volumes'), { recursive: true });
  cpSync(join(cwd, 'all/fluxtable.txt'), join(cwd, 'fluxtable.txt'));
  writeFileSync(join(cwd, 'c.toml'), blocks(read('configuration.md'), 'toml')[0]);
  expect(sunhit(['scan', 'volumes', '--out', 'hits.csv', '--config', 'c.toml'], { cwd }).status).toBe(0);

  const examples = blocks(read('api.md'), 'js');
  expect(examples.length).toBeGreaterThanOrEqual(4);
  for (const code of examples) {
    const printed = must(process.execPath, ['--input-type=module', '-e', code], { cwd });
    expect(printed.trim()).toBe(/console\.log.*\/\/ (.*)/.exec(code)[1]);
  }
});

test('every configuration in the manual is accepted', async () => {
  const pages = filesIn(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const examples = pages.flatMap((page) => blocks(readFileSync(page, 'utf8'), 'toml'));
  expect(examples.length).toBeGreaterThan(0);
  for (const toml of examples) await expect(readConfig(Buffer.from(toml)), toml).resolves.toBeDefined();
});

test('every threshold is documented with its default, and every field of a hit', () => {
  for (const [section, thresholds] of Object.entries(SECTIONS)) {
    const table = read('configuration.md').split(`### \`[${section}]\``)[1].split('###')[0];
    const documented = [...table.matchAll(/^\| `(\w+)` \| ([\d.]+) /gm)].map(([, name, value]) => [
      name,
      Number(value),
    ]);
    expect(documented).toEqual(Object.entries(thresholds).map(([name, [fallback]]) => [name, fallback]));
  }
  expect(HIT_FIELDS.filter((field) => !read('commands.md').includes(`\`${field}\``))).toEqual([]);
});

test('every option of every command is documented', () => {
  const commands = sunhit(['--help']).stdout.match(/(?<=^ {2})(?!help)\w+(?= \[options\])/gm);
  expect(commands).toHaveLength(9);
  const flags = commands.flatMap((name) => sunhit([name, '--help']).stdout.match(/(?<=^ {2})--[\w-]+/gm));
  expect(flags.filter((flag) => !new RegExp(`${flag}[ \`]`).test(read('commands.md')))).toEqual([]);
});

test('every link leads to a file and a heading', () => {
  const pages = [
    join(ROOT, 'README.md'),
    join(ROOT, 'CONTRIBUTING.md'),
    ...filesIn(join(ROOT, 'docs')).filter((name) => name.endsWith('.md')),
  ];
  const anchorsIn = (page) =>
    readFileSync(page, 'utf8')
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w ]/g, '')
          .replaceAll(' ', '-'),
      );
  for (const page of pages) {
    for (const [link, path, anchor] of readFileSync(page, 'utf8').matchAll(
      /\]\(([\w./-]*)(?:#([\w-]+))?\)/g,
    )) {
      const target = path ? join(dirname(page), path) : page;
      expect(existsSync(target) && (!anchor || anchorsIn(target).includes(anchor)), `${page}: ${link}`).toBe(
        true,
      );
    }
  }
});
