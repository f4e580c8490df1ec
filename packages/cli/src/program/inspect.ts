import type { Command } from 'commander';
import { wholeNumber } from '../arguments.js';
import { command, runs } from './options.js';

export function addInspect(program: Command): void {
  command(
    program,
    'inspect',
    'show what a file holds, what is defaulted, and why each sweep gives a hit or none',
    'sunhit inspect volume.h5',
    'sunhit inspect volume.h5 --plot ray.svg',
    'sunhit inspect 2024-03.tar/volume.h5',
  )
    .argument('<file>', 'a radar file, an archive, or a file in an archive')
    .option('--plot <file>', "draw reflectivity and power along a hit's ray, as SVG")
    .option('--hit <n>', 'the hit to draw (default: the strongest)', wholeNumber(1, 1e6))
    .option('--config <file>', 'thresholds and radar metadata, in TOML')
    .action(runs(() => import('../commands/inspect.js')));
}
