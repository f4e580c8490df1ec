// Simulates a small network, scans and fits it beside the truth, and ends with a report on twelve radars.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

function sunhit(line) {
  console.log(`\n$ sunhit ${line}`);
  const args = ['packages/cli/bin/sunhit.cjs', ...line.split(' ')];
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

rmSync('demo', { recursive: true, force: true });
sunhit('simulate --out demo/volumes');
sunhit('scan demo/volumes --out demo/hits.csv');
const fits = JSON.parse(
  sunhit('fit demo/hits.csv --period all --flux demo/volumes/fluxtable.txt --format json'),
);
const truth = JSON.parse(readFileSync('demo/volumes/truth.json', 'utf8'));

const COLUMNS = {
  azimuthBias: 'azimuth bias °',
  elevationBias: 'elevation bias °',
  zdr: 'ZDR dB',
  receiverBias: 'receiver dB',
};
const row = (name, cells) => console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(18)).join(''));
const pair = (a, b) => `${a.padStart(6)} ${b.padStart(6)}`;
console.log();
row('', Object.values(COLUMNS));
row(
  'radar',
  Object.keys(COLUMNS).map(() => pair('fit', 'truth')),
);
for (const fit of fits) {
  row(
    fit.radar,
    Object.keys(COLUMNS).map((name) =>
      pair(fit[name]?.toFixed(2) ?? '-', truth[fit.radar][name]?.toFixed(2) ?? '-'),
    ),
  );
}

sunhit('simulate --out demo/history --format csv --radars 12 --days 180');
// As of a week after two of the faults began, when they call for action.
sunhit('report demo/history --flux demo/history/fluxtable.txt --to 2024-07-10 --out demo/report');
console.log(`\nThe report: ${pathToFileURL(resolve('demo/report/index.html'))}`);
