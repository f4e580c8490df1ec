import { parseConfig } from '../config/config.js';
import type { Config } from '../config/types.js';
import { type Input, nameOf, readAll, withInput } from './input.js';

/**
 * Reads a configuration in TOML. The result holds every default, and is passed as options: `checkHits(hits, config)`,
 * or `checkHits(hits, { ...config, flux })`.
 *
 * @param input A file, as for every other function. A string with a line break in it is the TOML itself.
 * @throws SunhitError `unreadable-file`; `invalid-argument` with the line or the key that is wrong.
 */
export async function readConfig(input: Input): Promise<Config> {
  if (typeof input === 'string' && input.includes('\n')) return parseConfig(input, '(text)');
  const name = nameOf(input);
  return parseConfig(await withInput(input, name, readAll), name);
}
