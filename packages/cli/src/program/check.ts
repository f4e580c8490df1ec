import type { Command } from 'commander';
import { choice, command, runs, withFitOptions } from './options.js';

export function addCheck(program: Command): void {
  withFitOptions(
    command(
      program,
      'check',
      'list the radars that need attention; exit status 3 if any does',
      'sunhit check hits.db',
      'sunhit check hits.db --from 60d --to now --format json    # from cron',
    ),
  )
    .addOption(
      choice('--format <format>', 'of the output (table is text)', ['text', 'table', 'json'], 'text'),
    )
    .action(runs(() => import('../commands/check.js')));
}
