import { HARDWARE_NAMES, PLAUSIBLE, type RadarOverride, SunhitError } from '@sunhit/analysis';
import { closest, distance } from 'fastest-levenshtein';
import { parse, type TomlDate, TomlError } from 'smol-toml';
import * as v from 'valibot';
import { decodeFile } from '../tables/lines.js';
import { readDate } from '../tables/times.js';
import { type GivenConfig, SECTIONS } from './config.js';

function optionalNumber(least: number, greatest: number): v.GenericSchema {
  const message = (issue: v.BaseIssue<unknown>): string =>
    `must be a number from ${least} to ${greatest}, not ${issue.received}`;
  return v.optional(v.pipe(v.number(message), v.minValue(least, message), v.maxValue(greatest, message)));
}

function suggest(key: string, known: string[]): string {
  const home = Object.entries(SECTIONS).find(([, thresholds]) => Object.hasOwn(thresholds, key))?.[0];
  if (home) return `it belongs under [${home}]`;
  if (Object.hasOwn(PLAUSIBLE, key)) return 'it belongs under [[radar]]';
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const names = known.map(plain);
  const nearest = names.find((name) => name.startsWith(plain(key))) ?? closest(plain(key), names);
  const isNear = nearest.startsWith(plain(key)) || distance(plain(key), nearest) <= nearest.length / 2;
  return isNear ? `did you mean ${known[names.indexOf(nearest)]}?` : `there are ${known.join(', ')}`;
}

function table(entries: v.ObjectEntries): v.GenericSchema {
  return v.strictObject(entries, ({ expected, input }) => {
    if (expected === 'never') return `is unknown; ${suggest(String(input), Object.keys(entries))}`;
    return expected === 'Object' ? 'must be a table' : 'is missing';
  });
}

/** TOML's dates without a zone count as UTC, as the parser has them. */
function startOf(from: TomlDate | string): string {
  try {
    if (typeof from === 'string') return new Date(readDate(from, 'from')).toISOString();
    return from.isTime() ? '' : new Date(from.getTime()).toISOString();
  } catch {
    return '';
  }
}

const NAME = v.pipe(
  v.string('must be text in quotes'),
  v.regex(/^[^\p{Cc}\ufffd]+$/u, 'must be printable text, in a file saved as UTF-8'),
);
const DATE_MESSAGE = 'must be a date, such as 2024-03-31';

const RADAR = table({
  name: NAME,
  ids: v.optional(
    v.array(
      v.pipe(
        NAME,
        v.transform((id) => id.replace(/^(NOD|WMO|RAD|PLC):/, '')),
      ),
      'must be a list of names',
    ),
  ),
  from: v.optional(
    v.pipe(
      v.union([v.date(), v.string()], DATE_MESSAGE),
      v.transform((from) => startOf(from as TomlDate | string)),
      v.nonEmpty(DATE_MESSAGE),
    ),
  ),
  ...Object.fromEntries(HARDWARE_NAMES.map((name) => [name, optionalNumber(...PLAUSIBLE[name])])),
});

const CONFIG = table({
  ...Object.fromEntries(
    Object.entries(SECTIONS).map(([section, thresholds]) => {
      const entries = Object.entries(thresholds).map(([name, [, least, greatest]]) => [
        name,
        optionalNumber(least, greatest),
      ]);
      return [section, v.optional(table(Object.fromEntries(entries)))];
    }),
  ),
  radar: v.optional(v.array(RADAR, 'must be written as [[radar]], once for each, with a name')),
});

function checkIds(radars: RadarOverride[], file: string): void {
  const owners = new Map(radars.map(({ name }) => [name, name]));
  for (const { name, ids = [] } of radars) {
    for (const id of ids) {
      if ((owners.get(id) ?? name) !== name)
        throw new SunhitError(
          'invalid-argument',
          `${file}: "${id}" stands for both ${owners.get(id)} and ${name}`,
        );
      owners.set(id, name);
    }
  }
}

function parseToml(bytes: Uint8Array, file: string): unknown {
  try {
    return parse(decodeFile(bytes).replace(/\r\n?/g, '\n'));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    throw new SunhitError(
      'invalid-argument',
      `${file}: line ${error.line}: ${error.message.split('\n')[0].replace('Invalid TOML document', 'not TOML')}`,
    );
  }
}

export function readConfigFile(bytes: Uint8Array, file: string): GivenConfig {
  const result = v.safeParse(CONFIG, parseToml(bytes, file));
  if (!result.success) {
    // A misspelt key is the cause of the key that is missing.
    const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
    const place = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key + 1}]` : `.${key}`));
    throw new SunhitError('invalid-argument', `${file}: ${place.join('').slice(1)} ${issue.message}`);
  }
  const config = result.output as GivenConfig;
  checkIds(config.radar ?? [], file);
  return config;
}
