import { readFileSync } from 'node:fs';
import { type Config, parseConfig, unreadable } from '@sunhit/bindings/internal';
import { Failure } from '../terminal.js';

export type { Config };

/** The file may be a pipe, as in `--config <(…)`, which the library does not open. */
function readWhole(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new Failure(`${file}: ${unreadable(error).message}`);
  }
}

export function loadConfig(file: string | undefined): Promise<Config> {
  return parseConfig(file === undefined ? undefined : readWhole(file), file ?? '');
}
