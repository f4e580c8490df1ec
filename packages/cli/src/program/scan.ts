import type { Command } from 'commander';
import { parseShard } from '../arguments.js';
import { command, HITS_OUT, hitFormat, runs, withScanOptions } from './options.js';

export function addScan(program: Command): void {
  withScanOptions(
    command(
      program,
      'scan',
      'find the sun hits in radar files',
      'sunhit scan volumes/ > hits.csv',
      'sunhit scan /archive --db hits.db              # run it again to resume',
      'sunhit scan s3://bucket/prefix --db hits.db --times-from-names',
      'sunhit scan /incoming --db hits.db --watch',
      'sunhit scan 2024.tar.gz --format scansun --out lists/',
      "find /archive -name '*pvol*' | sunhit scan - --db hits.db",
    )
      .argument(
        '<path...>',
        'radar files, archives, folders, s3:// prefixes or URLs; - reads paths from standard input',
      )
      .addOption(hitFormat())
      .option('--out <file>', HITS_OUT)
      .option(
        '--db <file>',
        'keep hits and progress in a database; hits are printed only with --format or --out',
      )
      .option('--rescan', 'with --db: scan again the files that an older reader scanned')
      .option('--times-from-names', 'do not open files whose names date them to the night')
      .option('--shard <i/n>', 'do part i of n, from 1/n to n/n', parseShard)
      .option('--watch', 'go on scanning files as they arrive'),
  ).action(runs(() => import('../commands/scan.js')));
}
