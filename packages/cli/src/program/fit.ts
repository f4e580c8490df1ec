import type { Command } from 'commander';
import { choice, command, runs, withFitOptions } from './options.js';

export function addFit(program: Command): void {
  withFitOptions(
    command(
      program,
      'fit',
      'fit pointing, beam width, power and ZDR to the hits',
      'sunhit fit volumes/',
      'sunhit fit hits.db --radar fianj --period month --flux fluxtable.txt',
      'sunhit fit fianj.scansun --from 2024-03 --to 2024-05 --format csv',
    ),
  )
    .addOption(choice('--format <format>', 'of the output', ['table', 'csv', 'json'], 'table'))
    .action(runs(() => import('../commands/fit.js')));
}
