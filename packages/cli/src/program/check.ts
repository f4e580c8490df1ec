import { SEVERITIES } from '@sunhit/analysis';
import type { Command } from 'commander';
import { choice, command, runs, withFitOptions } from './options.js';

export function addCheck(program: Command): void {
  withFitOptions(
    command(
      program,
      'check',
      'list the radars that need attention, and what to do; exit status 3 if any does',
      'sunhit check hits.db --flux fluxtable.txt',
      'sunhit check hits.db --flux fluxtable.txt --from 60d --to now --severity act    # from cron',
    ),
  )
    .addOption(choice('--severity <level>', 'only alerts of this level and the graver ones', SEVERITIES))
    .addOption(
      choice('--format <format>', "text by default, or as --out's ending says (table is text)", [
        'text',
        'table',
        'json',
        'csv',
      ]),
    )
    .option('--out <file>', 'write the alerts here')
    .action(runs(() => import('../commands/check.js')));
}
