import type { Command } from 'commander';
import { parseDay, wholeNumber } from '../arguments.js';
import { choice, command, runs } from './options.js';

export function addSimulate(program: Command): void {
  command(
    program,
    'simulate',
    'write a radar network with known faults, rain and interferers',
    'sunhit simulate --out demo',
    'sunhit simulate --out history --format csv --radars 12 --days 180',
  )
    .requiredOption('--out <dir>', 'an empty folder')
    .addOption(choice('--format <format>', 'volumes, or just their hits', ['odim', 'csv'], 'odim'))
    .option('--radars <n>', 'how many', wholeNumber(1, 999), 4)
    .option('--days <n>', 'how many', wholeNumber(1, 3660), 2)
    .option('--start <date>', 'the first day (default: 2024-03-01)', parseDay)
    .option('--seed <n>', 'another seed gives another network', wholeNumber(0, 1e9), 1)
    .option('--all-day', 'write every volume, not only those with a low sun')
    .action(runs(() => import('../commands/simulate.js')));
}
