import { readFileSync } from 'node:fs';
import {
  type Config,
  isUrl,
  nameOfUrl,
  parseConfig,
  readAll,
  resolveConfig,
  unreadable,
  withInput,
} from '@sunhit/bindings/internal';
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

/** The configuration in a file; without one, the defaults. */
export async function loadConfig(file: string | undefined): Promise<Config> {
  if (file !== undefined && isUrl(file)) {
    const name = nameOfUrl(file);
    return parseConfig(await withInput(file, name, readAll), name);
  }
  return file === undefined ? resolveConfig({}) : parseConfig(readWhole(file), file);
}
