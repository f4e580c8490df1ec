import type { Command } from 'commander';
import { command, runs } from './options.js';

export function addMerge(program: Command): void {
  command(program, 'merge', 'join databases, such as those of shards', 'sunhit merge shard-*.db --db hits.db')
    .argument('<db...>', 'the databases to take in')
    .requiredOption('--db <file>', 'the database to add them to')
    .action(runs(() => import('../commands/merge.js')));
}
