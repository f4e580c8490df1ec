import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { dailyFits, realNetwork, report } from './analysis.js';
import { type Archive, archiveIn, linkedArchive } from './archive.js';
import { browserThroughput } from './browser.js';
import { inPlace, packedTar } from './containers.js';
import { reportFlags, scanFlags } from './flags.js';
import { level2, level2Day, otherFormats } from './formats.js';
import { Kept } from './kept.js';
import { inflaters, rayKernel } from './kernels.js';
import { Meter, SUNHIT } from './measure.js';
import { compareDay, compareDays } from './peers.js';
import { plantSun } from './plant.js';
import { remoteScans } from './remote.js';
import { againstBaseline, coldCache, compareReaders, scale, startUp } from './scan.js';

const SCAN_PARTS = ['scan', 'peers', 'scale', 'flags', 'cold', 'archives', 'formats', 'remote', 'browser'];
const PARTS = ['kernel', ...SCAN_PARTS, 'fit', 'report'];
/** A run of this many files is long enough for start-up and compilation to matter little. */
const MANY_FILES = 20_000;

const program = new Command('npm run bench --')
  .argument(
    '[folder]',
    'a day of ODIM_H5 files, into a copy of which the sun is planted (default: a simulated day)',
  )
  .option(
    '--peer <command...>',
    'programs that scan the files given to them, and print a line with the path for each hit',
  )
  .option('--keep <folder>', 'keep the inputs that are made here, for the next run')
  .addOption(new Option('--only <part...>', 'run just these').choices(PARTS).default(PARTS, 'all'))
  .option('--quick', 'a tenth of the files and radars; the targets are set for the full size')
  .addHelpText(
    'after',
    '\nSUNHIT_BASELINE names a built checkout to compare with, and SUNHIT_TEST_DATA the sample data.',
  )
  .parse();
const {
  peer: peers = [],
  keep,
  only,
  quick,
} = program.opts<{ peer?: string[]; keep?: string; only: string[]; quick?: boolean }>();
const { SUNHIT_BASELINE: baseline, SUNHIT_TEST_DATA: data, INIT_CWD: cwd = '' } = process.env;
const wants = (...parts: string[]): boolean => parts.some((part) => only.includes(part));

const scratch = mkdtempSync(join(tmpdir(), 'sunhit-bench-'));
const meter = new Meter(scratch, 3);
const kept = new Kept(keep ? resolve(cwd, keep) : scratch);

async function sunnyDay(given: string | undefined): Promise<{ day: Archive; planted: string[] }> {
  const simulate = (out: string): void =>
    void meter.once([...SUNHIT, 'simulate', '--out', out, '--all-day', '--radars', '2', '--days', '1']);
  const source = archiveIn(given ? resolve(cwd, given) : await kept.folder('simulated', simulate));
  const folder = await kept.folder(given ? 'planted' : 'simulated-planted', async (out) => {
    writeFileSync(join(out, 'planted.json'), JSON.stringify(await plantSun(source, join(out, 'day'))));
  });
  return {
    day: archiveIn(join(folder, 'day')),
    planted: JSON.parse(readFileSync(join(folder, 'planted.json'), 'utf8')),
  };
}

async function scans(): Promise<void> {
  const { day, planted } = await sunnyDay(program.args[0]);
  const copies = Math.ceil((quick ? MANY_FILES / 10 : MANY_FILES) / day.files.length);
  const days = linkedArchive(day, join(scratch, 'days'), copies * day.files.length);
  if (wants('scan')) {
    await inflaters(day);
    startUp(meter, await compareReaders(day), baseline);
    if (baseline) againstBaseline(meter, day, days, baseline);
  }
  if (wants('scale')) scale(meter, day, days);
  if (wants('flags')) await scanFlags(meter, day, days);
  if (wants('archives')) {
    inPlace(meter, day, days);
    await packedTar(meter, kept, day);
  }
  if (wants('formats') && data) {
    await level2(meter, data, kept);
    await otherFormats(meter, data, kept, day, days);
  }
  if (wants('remote')) await remoteScans(meter, day.folder, data && (await level2Day(data, kept)).folder);
  if (wants('browser')) await browserThroughput(day);
  if (wants('cold')) coldCache(meter, day);
  if (wants('peers')) {
    compareDay(meter, day, planted, peers);
    if (peers.length > 0) compareDays(meter, day, days, peers[0]);
  }
}

const memoryGib = Math.round(totalmem() / 2 ** 30);
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${memoryGib} GiB; Node ${process.version}.`,
);
if (!data) console.log('Without SUNHIT_TEST_DATA, the other formats and the real hit lists are left out.');
try {
  if (wants('kernel')) rayKernel();
  if (wants('fit')) dailyFits(meter);
  if (wants('report')) report(meter, quick ? 15 : 150);
  if (wants('fit', 'report') && data)
    await realNetwork(meter, kept, { data, baseline, commands: only, times: quick ? 2 : 10 });
  if (wants('flags') && data) await reportFlags(meter, data);
  if (wants(...SCAN_PARTS)) await scans();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
