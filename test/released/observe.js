// What programs can see of sunhit: its exports, flags, columns and keys.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Each flag of a help text, with its choices as further entries. */
function flagsIn(help) {
  const entries = help
    .split('Options:')[1]
    .split('Examples:')[0]
    .split(/\n(?= {2}-)/)
    .slice(1);
  return entries.flatMap((entry) => {
    const [flag] = /--[\w-]+/.exec(entry);
    const choices = /choices:((?:\s+"\w+",?)+)/.exec(entry)?.[1].match(/\w+/g) ?? [];
    return [flag, ...choices.map((choice) => `${flag} ${choice}`)];
  });
}

/** Of the built checkout in `root`; it works in the empty folder `cwd`. */
export async function observe(root, cwd) {
  const sunhit = (line) =>
    spawnSync(process.execPath, [join(root, 'packages/cli/bin/sunhit.cjs'), ...line.split(' ')], {
      cwd,
      encoding: 'utf8',
    }).stdout;
  const header = (text, separator = ',') => text.split('\n')[0].split(separator);
  const firstOf = (line) => JSON.parse(sunhit(`${line} --format json`))[0];
  sunhit('simulate --out lists --format csv --radars 2 --days 8');
  sunhit('simulate --out volumes --radars 1 --days 1');
  sunhit('report lists --out report');
  const commands = ['scan', 'fit', 'report', 'check', 'tilt', 'merge', 'export', 'inspect', 'simulate'];
  const fit = firstOf('fit lists');
  return {
    columns: {
      scan: header(sunhit('scan volumes --db hits.db --format csv')),
      export: header(sunhit('export hits.db')),
      scansun: header(sunhit('export hits.db --format scansun'), / +/),
      fit: header(sunhit('fit lists --format csv')),
      tilt: header(sunhit('tilt lists --format csv')),
      'fits.csv': header(readFileSync(join(cwd, 'report/fits.csv'), 'utf8')),
      'alerts.csv': header(readFileSync(join(cwd, 'report/alerts.csv'), 'utf8')),
    },
    names: {
      exports: Object.keys(await import(pathToFileURL(join(root, 'packages/bindings/dist/index.js')).href)),
      hit: Object.keys(JSON.parse(sunhit('export hits.db --format jsonl').split('\n')[0])),
      fit: Object.keys(fit),
      level: Object.keys(fit.levels[0]),
      tilt: Object.keys(firstOf('tilt lists')),
      alert: Object.keys(firstOf('check lists')),
      ...Object.fromEntries(commands.map((name) => [`${name} --help`, flagsIn(sunhit(`${name} --help`))])),
    },
  };
}
