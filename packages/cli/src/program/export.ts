import type { Command } from 'commander';
import { command, HITS_OUT, hitFormat, runs, withSelection } from './options.js';

export function addExport(program: Command): void {
  withSelection(
    command(
      program,
      'export',
      "write a database's hits as a list",
      'sunhit export hits.db --radar fianj --from 2024-03 > fianj.csv',
    )
      .argument('<db>', 'a database of scan --db')
      .addOption(hitFormat())
      .option('--out <file>', HITS_OUT),
  ).action(runs(() => import('../commands/export.js')));
}
