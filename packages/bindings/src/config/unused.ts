import type { Config } from './types.js';

const SHOWN_NAMES = 20;

export function listed(names: Iterable<string>): string {
  const sorted = [...names].sort();
  return `${sorted.slice(0, SHOWN_NAMES).join(', ') || 'none'}${sorted.length > SHOWN_NAMES ? ' and more' : ''}`;
}

/**
 * Warns of entries that seem meant for the radars at hand but match none. A network's configuration rightly names
 * radars that an input lacks; but not in another case of letters, and not only such radars.
 *
 * @param names Of all radars in the input.
 */
export function unusedEntries({ radars, accept }: Config, names: ReadonlySet<string>): string[] {
  const folded = new Set([...names].map((name) => name.toLowerCase()));
  const entries = [...radars, ...accept.map(({ radar }) => ({ name: radar, ids: [] }))];
  const unused = entries.filter(({ name }) => !names.has(name));
  const misspelt = unused.filter(({ name, ids = [] }) =>
    [name, ...ids].some((id) => folded.has(id.toLowerCase())),
  );
  const suspects = new Set((unused.length === entries.length ? unused : misspelt).map(({ name }) => name));
  return suspects.size === 0
    ? []
    : [`no radar in the input is called ${listed(suspects)}; it has ${listed(names)}`];
}
