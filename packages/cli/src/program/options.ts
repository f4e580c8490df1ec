// What several commands share.

import { METHODS, PERIODS } from '@sunhit/analysis';
import { type Command, Option } from 'commander';
import { parseWidths, timeBound, wholeNumber } from '../arguments.js';

export const ANY_INPUT =
  'radar files, hit lists, databases, archives or folders of them; - reads paths, or a hit list, from standard input';

export function choice(
  flags: string,
  description: string,
  choices: readonly string[],
  fallback?: string,
): Option {
  return new Option(flags, description).choices(choices).default(fallback);
}

/** Adds a subcommand whose help ends with examples. */
export function command(program: Command, name: string, description: string, ...examples: string[]): Command {
  const help = `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`;
  return program.command(name).description(description).addHelpText('after', help);
}

export function hitFormat(): Option {
  return choice('--format <format>', "csv by default, or as --out's ending says", [
    'csv',
    'jsonl',
    'json',
    'scansun',
  ]);
}

export const HITS_OUT =
  'write the hits here (.gz compresses); with --format scansun, a folder/ takes one file for each radar';

export function withResultOptions(command: Command): Command {
  return command
    .addOption(
      choice('--format <format>', "table by default, or as --out's ending says", ['table', 'csv', 'json']),
    )
    .option('--out <file>', 'write the results here instead of to standard output');
}

export function withScanOptions(command: Command): Command {
  return command
    .option('--jobs <n>', 'worker threads (default: all cores)', wholeNumber(1, 1024))
    .option('--config <file>', 'thresholds and radar metadata, in TOML');
}

export function withSelection(command: Command): Command {
  return command
    .option('--radar <id>', 'only this radar; repeat it for more', (id: string, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .option(
      '--from <date>',
      'first day, in UTC: 2024-03-31, 20240331, 2024-03, 2024, or 60d for 60 days ago',
      timeBound(false),
    )
    .option('--to <date>', 'last day, month or year, itself included; or now', timeBound(true));
}

export function withFitOptions(command: Command): Command {
  command
    .argument('<path...>', ANY_INPUT)
    .addOption(
      choice(
        '--period <period>',
        'what one fit covers; auto is the shortest with enough hits',
        [...PERIODS, 'auto'],
        'auto',
      ),
    )
    .addOption(choice('--method <method>', 'how outliers are rejected', METHODS, 'robust'))
    .option('--widths <az,el>', 'fix the widths, in degrees, instead of fitting them', parseWidths)
    .option('--flux <file>', "DRAO's or CelesTrak's solar flux table, for the receiver bias");
  return withScanOptions(withSelection(command));
}

/** A command's result is its exit status. */
export function runs<Args extends unknown[]>(load: () => Promise<{ run(...args: Args): Promise<number> }>) {
  return async (...args: Args): Promise<void> => {
    process.exitCode = await (await load()).run(...args);
  };
}
