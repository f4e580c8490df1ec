// What a configuration may hold.

import { type Acceptance, canonicalName, PLAUSIBLE, SunhitError } from '@sunhit/analysis';
import * as v from 'valibot';
import { moment, nearestName, number, TEXT, table } from './checks.js';
import { SECTIONS } from './sections.js';
import type { Config, ConfigParts, RadarEntry } from './types.js';

type Entries = Pick<Config, 'radars' | 'accept'>;

const ACCEPTED_SERIES: Acceptance['series'][] = [
  'azimuthBias',
  'elevationBias',
  'zdr',
  'receiverBias',
  'silence',
];
/** In degrees or dB: more than any fit can give. */
const LARGEST_OFFSET = 100;

/** A name as ODIM's `source` gives it is taken without its prefix. */
const ID = v.pipe(
  TEXT,
  v.transform((id) => id.replace(/^(NOD|WMO|RAD|PLC):/, '')),
);

const RADAR = table(
  {
    name: TEXT,
    ids: v.optional(v.array(ID, 'must be a list of names, such as ["NL51"]')),
    from: v.optional(moment('startMs')),
    ...Object.fromEntries(
      Object.entries(PLAUSIBLE).map(([name, range]) => [name, v.optional(number(...range))]),
    ),
    latitude: v.optional(number(-90, 90)),
    longitude: v.optional(number(-180, 360)),
  },
  'must be an entry with a name; to select radars, use the option radar',
);

const ACCEPT = table({
  radar: ID,
  series: v.picklist(ACCEPTED_SERIES, ({ input }) => {
    const meant = nearestName(String(input), ACCEPTED_SERIES);
    return `must be one of ${ACCEPTED_SERIES.join(', ')}, not "${input}"${meant ? `; did you mean ${meant}?` : ''}`;
  }),
  value: v.optional(number(-LARGEST_OFFSET, LARGEST_OFFSET)),
  until: v.optional(moment('endMs')),
  reason: v.optional(TEXT),
});

const FILE = table({
  ...Object.fromEntries(
    Object.entries(SECTIONS).map(([section, thresholds]) => {
      const entries = Object.entries(thresholds).map(([name, [, least, greatest]]) => [
        name,
        v.optional(number(least, greatest)),
      ]);
      return [section, v.optional(table(Object.fromEntries(entries)))];
    }),
  ),
  radar: v.optional(v.array(RADAR, 'must be written as [[radar]], once for each, with a name')),
  accept: v.optional(v.array(ACCEPT, 'must be written as [[accept]], once for each')),
});

const ENTRIES = table({
  radars: v.array(RADAR, 'must be a list of entries'),
  accept: v.array(ACCEPT, 'must be a list of entries'),
});

function refuse(message: string): never {
  throw new SunhitError('invalid-argument', message);
}

/** @param firstIndex What messages call a list's first entry: people count from 1, programs from 0. */
function parsed<Output>(schema: v.GenericSchema, input: unknown, firstIndex: number): Output {
  const result = v.safeParse(schema, input);
  if (result.success) return result.output as Output;
  // A misspelt key is the cause of the key that is missing.
  const issue = result.issues.find(({ expected }) => expected === 'never') ?? result.issues[0];
  const place = (issue.path ?? []).map(({ key }) =>
    typeof key === 'number' ? `[${key + firstIndex}]` : `.${key}`,
  );
  return refuse(`${place.join('').slice(1)} ${issue.message}`);
}

/** What no single key shows. Accepted radars get the names that their alerts have. */
function consistent({ radars, accept }: Entries): Entries {
  const owners = new Map(radars.map(({ name }) => [name, name]));
  for (const { name, ids = [], latitude, longitude } of radars) {
    if ((latitude === undefined) !== (longitude === undefined))
      refuse(`the entry for ${name} needs both latitude and longitude, or neither`);
    for (const id of ids) {
      if ((owners.get(id) ?? name) !== name) refuse(`"${id}" stands for both ${owners.get(id)} and ${name}`);
      owners.set(id, name);
    }
  }
  for (const { radar, series, value } of accept) {
    if (series === 'silence' && value !== undefined)
      refuse(`the accepted silence of ${radar} takes no value`);
    if (series !== 'silence' && value === undefined)
      refuse(`the accepted ${series} of ${radar} needs a value`);
  }
  return { radars, accept: accept.map((entry) => ({ ...entry, radar: canonicalName(entry.radar, radars) })) };
}

/** Checks what a TOML file holds. */
export function checkedFile(toml: unknown): ConfigParts {
  const {
    radar = [],
    accept = [],
    ...sections
  } = parsed<{ radar?: RadarEntry[]; accept?: Acceptance[] }>(FILE, toml, 1);
  return { ...sections, ...consistent({ radars: radar, accept }) };
}

/** Checks the entries among a call's options. Checked entries pass again unchanged. */
export function checkedEntries(entries: unknown): Entries {
  return consistent(parsed<Entries>(ENTRIES, entries, 0));
}
