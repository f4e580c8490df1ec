// The pieces of the configuration's schema. Each says what is wrong in the user's terms.

import { isoTime, PLAUSIBLE } from '@sunhit/analysis';
import { closest, distance } from 'fastest-levenshtein';
import * as v from 'valibot';
import { plainName, sectionsWith } from './sections.js';
import { calendarSpan } from './time-span.js';

/** Keys that people write for another one, which no likeness of spelling would find. */
const SYNONYMS: Record<string, string> = {
  to: 'until',
  end: 'until',
  expires: 'until',
  since: 'from',
  start: 'from',
  name: 'radar',
  quantity: 'series',
  offset: 'value',
  comment: 'reason',
  lng: 'longitude',
};

export function nearestName(name: string, known: readonly string[]): string | undefined {
  const [plain, names] = [plainName(name), known.map(plainName)];
  const nearest = names.find((other) => other.startsWith(plain)) ?? closest(plain, names);
  const isNear = nearest.startsWith(plain) || distance(plain, nearest) <= nearest.length / 2;
  return isNear ? known[names.indexOf(nearest)] : undefined;
}

function suggest(key: string, known: string[]): string {
  const [home] = sectionsWith(key);
  if (home) return `it belongs under [${home}]`;
  if (Object.hasOwn(PLAUSIBLE, key)) return 'it belongs under [[radar]]';
  const meant = known.includes(SYNONYMS[key]) ? SYNONYMS[key] : nearestName(key, known);
  return meant ? `did you mean ${meant}?` : `there are ${known.join(', ')}`;
}

export function table(entries: v.ObjectEntries, whenNoTable = 'must be a table'): v.GenericSchema {
  const strict = v.strictObject(entries, ({ expected, input }) => {
    if (expected === 'never') return `is unknown; ${suggest(String(input), Object.keys(entries))}`;
    return expected === 'Object' ? whenNoTable : 'is missing';
  });
  return v.pipe(
    v.custom((input) => !Array.isArray(input), 'must be one table, in single brackets'),
    strict,
  );
}

export function number(least: number, greatest: number): v.GenericSchema {
  const message = ({ input, received }: v.BaseIssue<unknown>): string => {
    const unquoted = typeof input === 'string' ? Number.parseFloat(input.replace(',', '.')) : Number.NaN;
    const cure = Number.isFinite(unquoted) ? `; write ${unquoted}, without quotes` : '';
    return `must be a number from ${least} to ${greatest}, not ${received}${cure}`;
  };
  return v.pipe(v.number(message), v.minValue(least, message), v.maxValue(greatest, message));
}

export const TEXT = v.pipe(
  v.string('must be text in quotes'),
  v.trim(),
  v.nonEmpty('is empty'),
  v.regex(/^[^\p{Cc}\ufffd]+$/u, 'must be printable text, in a file saved as UTF-8'),
);

/** A TOML date prints as it was written. Without a zone it counts as UTC. */
function dateText(date: Date | string): string {
  if (typeof date === 'string') return date.trim();
  return Number.isNaN(date.getTime()) ? '' : date.toISOString();
}

/** The start or the end of a date, in ISO 8601. */
export function moment(edge: 'startMs' | 'endMs'): v.GenericSchema {
  const message = 'must be a date, such as 2024-03-31';
  return v.pipe(
    v.union([v.date(), v.string()], message),
    v.transform((date) => calendarSpan(dateText(date))),
    v.check((span) => span !== null, message),
    v.transform((span) => isoTime(span?.[edge] ?? 0)),
  );
}
