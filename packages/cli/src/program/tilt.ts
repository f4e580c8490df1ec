import type { Command } from 'commander';
import { ANY_INPUT, command, runs, withResultOptions, withScanOptions, withSelection } from './options.js';

export function addTilt(program: Command): void {
  withResultOptions(
    withScanOptions(
      withSelection(
        command(
          program,
          'tilt',
          "find each pedestal's lean from months of hits",
          'sunhit tilt hits.db --from 2024-01 --to 2024-12',
        ).argument('<path...>', ANY_INPUT),
      ),
    ),
  ).action(runs(() => import('../commands/tilt.js')));
}
