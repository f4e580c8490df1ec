import { SunhitError } from './errors.js';

/** A threshold's default, least and greatest value. docs/configuration.md says what each one means. */
export type Threshold = readonly [fallback: number, least: number, greatest: number];
export type Values<Table> = { [Name in keyof Table]: number };

/** Fills in the defaults, and refuses unknown names and values out of range. */
export function resolveSettings<Table extends Record<string, Threshold>>(
  table: Table,
  given: Partial<Values<Table>> = {},
): Values<Table> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(table, name));
  if (unknown !== undefined) {
    const known = Object.keys(table).join(', ');
    throw new SunhitError('invalid-argument', `There is no threshold "${unknown}". There are: ${known}.`);
  }
  const entries = Object.entries(table).map(([name, [fallback, least, greatest]]) => {
    const value = given[name] ?? fallback;
    if (typeof value === 'number' && value >= least && value <= greatest) return [name, value];
    throw new SunhitError('invalid-argument', `${name} must be from ${least} to ${greatest}, not ${value}.`);
  });
  return Object.fromEntries(entries);
}
