import type { Command } from 'commander';
import { command, runs, withFitOptions } from './options.js';

export function addReport(program: Command): void {
  withFitOptions(
    command(
      program,
      'report',
      'write a report on the network, as HTML with plots',
      'sunhit report hits.db --flux fluxtable.txt --out report',
    ).requiredOption('--out <dir>', 'the folder to write to'),
  ).action(runs(() => import('../commands/report.js')));
}
