// Which of the hits a call works on.

import {
  applyOverrides,
  canonicalName,
  compareText,
  groupBy,
  type Hit,
  isoTime,
  SunhitError,
} from '@sunhit/analysis';
import { TIME_FORMS, type TimeSpan, timeSpan } from '../config/time-span.js';
import type { Config } from '../config/types.js';
import { listed, unusedEntries } from '../config/unused.js';

/** As the command's `--radar`, `--from` and `--to`. */
export interface Selection {
  /** Only these radars, by name or by one of their `ids`. */
  radar?: string | readonly string[];
  /** The first day, month or year in UTC, such as `'2024-03-31'` or `'60d'`; or an instant. */
  from?: string | Date | number;
  /** The last day, month or year, itself included; or `'now'`; or an instant, itself excluded. */
  to?: string | Date | number;
}

/** A radar that the input knows of, but without a selected hit. */
export interface SilentRadar {
  radar: string;
  reason: string;
  /** The time of its last hit before the selected time. */
  earlierHit: string | null;
}

export interface Selected {
  /** Each radar's hits, with its entries applied, in order of name. */
  radars: [name: string, hits: Hit[]][];
  silent: SilentRadar[];
  toMs: number | undefined;
  warnings: string[];
}

/** Smaller numbers are more likely seconds, a year or a date than milliseconds before 1973. */
const EARLIEST_MS = 1e11;
const LATEST_MS = Date.UTC(9999, 0);

function spanOf(name: string, bound: Selection['from']): TimeSpan | undefined {
  if (bound == null) return undefined;
  const timeMs = Number(bound);
  const isInstant = timeMs <= LATEST_MS && (timeMs >= EARLIEST_MS || timeMs === 0 || bound instanceof Date);
  const span = typeof bound === 'string' ? timeSpan(bound) : isInstant && { startMs: timeMs, endMs: timeMs };
  if (span) return span;
  throw new SunhitError(
    'invalid-argument',
    `${name} must be a Date, milliseconds, or text such as ${TIME_FORMS}; not ${bound}.`,
  );
}

function wantedRadars({ radar }: Selection, config: Config): string[] | undefined {
  if (radar == null) return undefined;
  const names = [radar].flat();
  if (names.every((name) => typeof name === 'string'))
    return names.map((name) => canonicalName(name, config.radars));
  throw new SunhitError(
    'invalid-argument',
    'radar must be a name or a list of names; entries go under radars.',
  );
}

export function selectHits(hits: readonly Hit[], selection: Selection, config: Config): Selected {
  const [fromMs, toMs] = [spanOf('from', selection.from)?.startMs, spanOf('to', selection.to)?.endMs];
  // Hits' times are ISO 8601 in UTC, which sorts as text.
  const [from, to] = [isoTime(fromMs ?? 0), isoTime(toMs ?? LATEST_MS)];
  if (from >= to) throw new SunhitError('invalid-argument', 'from must be before to.');
  const wanted = wantedRadars(selection, config);
  const byRadar = groupBy(hits, ({ radar }) => canonicalName(radar, config.radars));
  const names = new Set(byRadar.keys());
  const missing = wanted?.filter((name) => !names.has(name)) ?? [];
  const selected: Selected = { radars: [], silent: [], toMs, warnings: unusedEntries(config, names) };
  if (missing.length > 0)
    selected.warnings.push(`the input has no radar ${listed(missing)}; it has ${listed(names)}`);

  for (const [radar, own] of [...byRadar].sort(([a], [b]) => compareText(a, b))) {
    if (wanted && !wanted.includes(radar)) continue;
    const within = own.filter(({ time }) => time >= from && time < to);
    if (within.length > 0) {
      selected.radars.push([radar, within.map((hit) => applyOverrides(hit, config.radars))]);
    } else {
      const last = own.reduce((latest, { time }) => (time < from && time > latest ? time : latest), '');
      selected.silent.push({ radar, reason: 'no hits in the selected time', earlierHit: last || null });
    }
  }
  return selected;
}
