// What the tests of all packages share.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '..');
export const BIN = join(ROOT, 'packages/cli/bin/sunhit.cjs');

/** Third-party samples, which are kept outside the project. */
export const DATA = process.env.SUNHIT_TEST_DATA ?? resolve(ROOT, '../shared/data');

export function which(...names) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

export const CHROMIUM = process.env.CHROMIUM ?? which('chromium', 'chromium-browser', 'google-chrome');
export const PYTHON = ['/usr/bin/python3', 'python3'].find(
  (python) => spawnSync(python, ['-c', 'import h5py']).status === 0,
);

/** A `test` that skips, saying why, unless each of its needs is met. `.ci/run` forbids skipping, also for want of the sample data. */
export function testWith(needs) {
  const missing = Object.keys(needs).filter((need) => !needs[need]);
  const isForbidden = process.env.SUNHIT_NEED_TOOLS;
  return (name, body, timeout?) => {
    if (missing.length === 0) return test(name, body, timeout);
    return test(name, ({ skip }) =>
      isForbidden ? expect.fail(`needs ${missing}`) : skip(`needs ${missing.join(' and ')}`),
    );
  };
}

export const SAMPLES = { [`the sample data in ${DATA}`]: existsSync(DATA) };
export const dataTest = testWith(SAMPLES);

export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** Call it at the top of a test file; each call of the result makes an empty folder. */
export function scratchFolders() {
  const parent = mkdtempSync(join(tmpdir(), 'sunhit-test-'));
  afterAll(() => rmSync(parent, { recursive: true, force: true }));
  return () => mkdtempSync(join(parent, 'case-'));
}

export function run(command, args, options = {}) {
  return spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 28, ...options });
}

/** Runs a command that has to work, and returns its output. */
export function must(command, args, options = {}) {
  const { status, stdout, stderr } = run(command, args, options);
  expect(status, `${command} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

export function sunhit(args, options = {}) {
  return run(process.execPath, [BIN, ...args], options);
}

export function sunhitJson(args) {
  return JSON.parse(sunhit([...args, '--format', 'json']).stdout);
}

export function startSunhit(args) {
  const child = spawn(process.execPath, [BIN, ...args]);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (text) => {
      output[name] += text;
    });
  }
  return { child, output, ended: new Promise((done) => child.on('close', done)) };
}

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function expectWithin(actual, expected, tolerance, label = '') {
  expect(actual, label).toBeTypeOf('number');
  expect(Math.abs(actual - expected), `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}
