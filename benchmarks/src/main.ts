import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { dailyFits, report } from './analysis.js';
import { archiveIn } from './archive.js';
import { browserThroughput } from './browser.js';
import { inflaters, rayKernel } from './kernels.js';
import { Meter, SUNHIT } from './measure.js';
import { comparePeers, compareReaders, scale, startUp } from './scan.js';

const PARTS = ['kernel', 'scan', 'scale', 'browser', 'fit', 'report'];

const program = new Command('npm run bench --')
  .argument('[folder]', 'ODIM_H5 files (default: a simulated day of two radars)')
  .option('--peer <command>', 'a program that scans the files given as its arguments')
  .addOption(new Option('--only <part...>', 'run just these').choices(PARTS).default(PARTS, 'all'))
  .option('--quick', 'a tenth of the files and radars; the targets are set for the full size')
  .parse();
const { peer, only, quick } = program.opts<{ peer?: string; only: string[]; quick?: boolean }>();
const wants = (...parts: string[]): boolean => parts.some((part) => only.includes(part));

const scratch = mkdtempSync(join(tmpdir(), 'sunhit-bench-'));
const meter = new Meter(scratch, 3);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}; warm cache.`,
);
try {
  if (wants('kernel')) rayKernel();
  if (wants('scan', 'scale', 'browser')) {
    const [given] = program.args;
    const folder = given ? resolve(process.env.INIT_CWD ?? '', given) : join(scratch, 'simulated');
    if (!given)
      meter.once([...SUNHIT, 'simulate', '--out', folder, '--all-day', '--radars', '2', '--days', '1']);
    const archive = archiveIn(folder);
    let peerMs: number | undefined;
    if (wants('scan')) {
      await inflaters(archive);
      startUp(meter, await compareReaders(archive));
      peerMs = await comparePeers(meter, archive, peer);
    }
    if (wants('scale')) scale(meter, archive, quick ? 20_000 : 200_000, peerMs);
    if (wants('browser')) await browserThroughput(archive);
  }
  if (wants('fit')) dailyFits(meter);
  if (wants('report')) report(meter, quick ? 15 : 150);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
