import type { Command } from 'commander';
import { ANY_INPUT, choice, command, runs, withScanOptions, withSelection } from './options.js';

export function addTilt(program: Command): void {
  withScanOptions(
    withSelection(
      command(
        program,
        'tilt',
        "find each pedestal's lean from months of hits",
        'sunhit tilt hits.db --from 2024-01 --to 2024-12',
      ).argument('<path...>', ANY_INPUT),
    ),
  )
    .addOption(choice('--format <format>', 'of the output', ['table', 'csv', 'json'], 'table'))
    .action(runs(() => import('../commands/tilt.js')));
}
