// The command line. A command's code loads only when it runs.

import { METHODS, PERIODS } from '@sunhit/analysis';
import { Command, Option } from 'commander';
import manifest from '../package.json' with { type: 'json' };
import { parseDay, parseShard, parseWidths, timeBound, wholeNumber } from './arguments.js';

const ANY_INPUT =
  'radar files, hit lists, databases, archives or folders of them; - reads paths from standard input';

const OVERVIEW = `
Start here:
  sunhit simulate --out demo         a small network with known faults
  sunhit fit demo                    how each antenna points
  sunhit report demo --out report    the same with plots; open report/index.html

Exit status:
  0  done
  1  some input was unreadable, and the rest was done
  2  a wrong call, or nothing usable
  3  check found an alert`;

function choice(flags: string, description: string, choices: readonly string[], fallback?: string): Option {
  return new Option(flags, description).choices(choices).default(fallback);
}

function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

function withScanOptions(command: Command): Command {
  return command
    .option('--jobs <n>', 'worker threads (default: all cores)', wholeNumber(1, 1024))
    .option('--config <file>', 'thresholds and radar metadata, in TOML');
}

function withSelection(command: Command): Command {
  return command
    .option('--radar <id>', 'only this radar; repeat it for more', (id: string, ids: string[] = []) => [
      ...ids,
      id,
    ])
    .option(
      '--from <date>',
      'first day, in UTC: 2024-03-31, 2024-03, or 60d for 60 days ago',
      timeBound(false),
    )
    .option('--to <date>', 'last day, itself included; or now', timeBound(true));
}

function withFitOptions(command: Command): Command {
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
function runs<Args extends unknown[]>(load: () => Promise<{ run(...args: Args): Promise<number> }>) {
  return async (...args: Args): Promise<void> => {
    process.exitCode = await (await load()).run(...args);
  };
}

export function buildProgram(): Command {
  const program = new Command('sunhit')
    .description(
      'Finds the sun in weather radar scans, and from it the antenna pointing, beam width, receiver level and ZDR.',
    )
    .version(manifest.version)
    .exitOverride()
    .showHelpAfterError('Add --help for the options and examples.')
    .addHelpText('after', OVERVIEW);
  const command = (name: string, description: string, ...examples: string[]): Command =>
    withExamples(program.command(name).description(description), ...examples);
  const hitFormat = (): Option =>
    choice('--format <format>', "csv by default, or as --out's ending says", ['csv', 'jsonl', 'scansun']);
  const hitsOut = 'write the hits here; with --format scansun, a folder/ takes one file for each radar';

  withScanOptions(
    command(
      'scan',
      'find the sun hits in radar files',
      'sunhit scan volumes/ > hits.csv',
      'sunhit scan /archive --db hits.db              # run it again to resume',
      'sunhit scan /incoming --db hits.db --watch',
      'sunhit scan 2024.tar.gz --format scansun --out lists/',
      "find /archive -name '*pvol*' | sunhit scan - --db hits.db",
    )
      .argument('<path...>', 'ODIM_H5 files, archives or folders; - reads paths from standard input')
      .addOption(hitFormat())
      .option('--out <file>', hitsOut)
      .option(
        '--db <file>',
        'keep hits and progress in a database; hits are printed only with --format or --out',
      )
      .option('--shard <i/n>', 'do part i of n, from 1/n to n/n', parseShard)
      .option('--watch', 'go on scanning files as they arrive'),
  ).action(runs(() => import('./commands/scan.js')));

  withFitOptions(
    command(
      'fit',
      'fit pointing, beam width, power and ZDR to the hits',
      'sunhit fit volumes/',
      'sunhit fit hits.db --radar fianj --period month --flux fluxtable.txt',
      'sunhit fit fianj.scansun --from 2024-03 --to 2024-05 --format csv',
    ),
  )
    .addOption(choice('--format <format>', 'of the output', ['table', 'csv', 'json'], 'table'))
    .action(runs(() => import('./commands/fit.js')));

  withFitOptions(
    command(
      'report',
      'write a report on the network, as HTML with plots',
      'sunhit report hits.db --flux fluxtable.txt --out report',
    ).requiredOption('--out <dir>', 'the folder to write to'),
  ).action(runs(() => import('./commands/report.js')));

  withFitOptions(
    command(
      'check',
      'list the radars that need attention; exit status 3 if any does',
      'sunhit check hits.db',
      'sunhit check hits.db --from 60d --to now --format json    # from cron',
    ),
  )
    .addOption(
      choice('--format <format>', 'of the output (table is text)', ['text', 'table', 'json'], 'text'),
    )
    .action(runs(() => import('./commands/check.js')));

  withScanOptions(
    withSelection(
      command(
        'tilt',
        "find each pedestal's lean from months of hits",
        'sunhit tilt hits.db --from 2024-01 --to 2024-12',
      ).argument('<path...>', ANY_INPUT),
    ),
  )
    .addOption(choice('--format <format>', 'of the output', ['table', 'csv', 'json'], 'table'))
    .action(runs(() => import('./commands/tilt.js')));

  command('merge', 'join databases, such as those of shards', 'sunhit merge shard-*.db --db hits.db')
    .argument('<db...>', 'the databases to take in')
    .requiredOption('--db <file>', 'the database to add them to')
    .action(runs(() => import('./commands/merge.js')));

  withSelection(
    command(
      'export',
      "write a database's hits as a list",
      'sunhit export hits.db --radar fianj --from 2024-03 > fianj.csv',
    )
      .argument('<db>', 'a database of scan --db')
      .addOption(hitFormat())
      .option('--out <file>', hitsOut),
  ).action(runs(() => import('./commands/export.js')));

  command(
    'inspect',
    'show what a file holds, what is defaulted, and why each sweep gives a hit or none',
    'sunhit inspect volume.h5',
    'sunhit inspect volume.h5 --plot ray.svg',
  )
    .argument('<file>', 'an ODIM_H5 file')
    .option('--plot <file>', "draw reflectivity and power along a hit's ray, as SVG")
    .option('--hit <n>', 'the hit to draw (default: the strongest)', wholeNumber(1, 1e6))
    .option('--config <file>', 'thresholds and radar metadata, in TOML')
    .action(runs(() => import('./commands/inspect.js')));

  command(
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
    .action(runs(() => import('./commands/simulate.js')));

  return program;
}
