import type { Command } from 'commander';
import { command, runs, withFitOptions, withResultOptions } from './options.js';

export function addFit(program: Command): void {
  withResultOptions(
    withFitOptions(
      command(
        program,
        'fit',
        'fit pointing, beam width, power and ZDR to the hits',
        'sunhit fit volumes/',
        'sunhit fit hits.db --radar fianj --period month --flux fluxtable.txt',
        'sunhit fit fianj.scansun --from 2024-03 --to 2024-05 --out fits.csv',
      ),
    ),
  ).action(runs(() => import('../commands/fit.js')));
}
