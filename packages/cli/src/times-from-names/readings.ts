// Every time that a file's path may mean. Which of them is right, the contents of the files tell.

import { DAY_MS } from '@sunhit/analysis';

export interface Reading {
  /** The path with its time blanked, and the way it was read. The files of one radar have the same. */
  series: string;
  timeMs: number;
}

type Span = [start: number, end: number];

interface Stamp {
  timeMs: number;
  spans: Span[];
}

const YEAR = '(?<year>19[89]\\d|20\\d\\d)';
const SHORT_YEAR = '(?<year>\\d\\d)';
const MONTH = '(?<month>0[1-9]|1[0-2])';
const DAY = '(?<day>0[1-9]|[12]\\d|3[01])';
const DAY_OF_YEAR = '(?<day>[0-3]\\d\\d)';
/** Long enough for "/month=". */
const GAP = '\\D{0,7}';
const START = '(?<!\\d)';
const CLOCK = '(?<hour>[01]\\d|2[0-3])[-:_./h]?(?<minute>[0-5]\\d)(?:[-:.m]?(?<second>[0-5]\\d))?';

const DATES = [
  YEAR + GAP + MONTH + GAP + DAY,
  `${START}${YEAR}\\D?${DAY_OF_YEAR}`,
  `${START}${DAY}[-_.]?${MONTH}[-_.]?${YEAR}`,
  START + SHORT_YEAR + MONTH + DAY,
  START + DAY + MONTH + SHORT_YEAR,
  START + SHORT_YEAR + DAY_OF_YEAR,
].map((date) => new RegExp(date, 'g'));
/** Digits behind the seconds are a fraction or a serial number. */
const ADJOINING_CLOCK = new RegExp(`${GAP}${CLOCK}\\d*(?:\\.\\d{3}(?!\\d))?`, 'y');
const LONE_CLOCK = new RegExp(`${START}${CLOCK}(?!\\d)`, 'g');
const UNIX_TIME = /(?<!\d)(1\d{9})(?:\d{3})?(?!\d)/g;
/** IRIS ends each name with another serial code. */
const IRIS_CODE = /(?<=\.RAW)[0-9A-Z]{4}/;
const FIRST_SHORT_YEAR = 80;
/** No path can hold it. */
const BLANK = '\0';

/** Also those that overlap. */
function matchesOf(pattern: RegExp, text: string, from: number): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  pattern.lastIndex = from;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    matches.push(match);
    pattern.lastIndex = match.index + 1;
  }
  return matches;
}

const spanOf = (match: RegExpExecArray): Span => [match.index, match.index + match[0].length];

function stampOf(date: RegExpExecArray, clock: RegExpExecArray): Stamp {
  const { year, month = 1, day } = date.groups as Record<string, string>;
  const { hour, minute, second = 0 } = clock.groups as Record<string, string>;
  const century = year.length > 2 ? 0 : +year < FIRST_SHORT_YEAR ? 2000 : 1900;
  const timeMs = Date.UTC(century + +year, +month - 1, +day, +hour, +minute, +second);
  return { timeMs, spans: [spanOf(date), spanOf(clock)] };
}

/** A date and the time behind it; or a folder's date and a time in the name. */
function stampsOf(pattern: RegExp, path: string, nameAt: number): Stamp[] {
  const dates = matchesOf(pattern, path, 0);
  const stamps = dates.flatMap((date) => {
    ADJOINING_CLOCK.lastIndex = spanOf(date)[1];
    const clock = ADJOINING_CLOCK.exec(path);
    return clock ? [stampOf(date, clock)] : [];
  });
  const last = dates.at(-1);
  if (!last || stamps.some(({ spans }) => spans[0][0] >= nameAt)) return stamps;
  const clocks = matchesOf(LONE_CLOCK, path, Math.max(nameAt, spanOf(last)[1]));
  return [...stamps, ...clocks.map((clock) => stampOf(last, clock))];
}

/** Blanks the folders that repeat a time from its year on, as 2016/09/15/, 2016/20160915/ and 2016/259/ do. */
function withoutDateFolders(folders: string, timeMs: number): string {
  const digits = new Date(timeMs).toISOString().replace(/\D/g, '');
  const dayOfYear = 1 + Math.floor((timeMs - Date.UTC(+digits.slice(0, 4), 0)) / DAY_MS);
  let matched = 0;
  return folders.replace(/\d{2,}/g, (run) => {
    if (run.length >= 4 && digits.startsWith(run)) matched = run.length;
    else if (matched === 4 && run.length === 3 && +run === dayOfYear) matched = 8;
    else if (matched > 0 && digits.startsWith(run, matched)) matched += run.length;
    else return run;
    return BLANK;
  });
}

function blanked(path: string, spans: Span[]): string {
  return spans.reduce(
    (text, [start, end]) =>
      text.slice(0, start) + text.slice(start, end).replace(/\d/g, BLANK) + text.slice(end),
    path,
  );
}

export function readingsOf(file: string): Reading[] {
  // The digits of an escape in a URL are no part of a number.
  const path = file.replace(/%[0-9A-F]{2}/g, (escaped) => unescape(escaped)).replace(IRIS_CODE, BLANK);
  const nameAt = Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
  const unixTimes = matchesOf(UNIX_TIME, path, nameAt).map((match) => ({
    timeMs: 1000 * +match[1],
    spans: [spanOf(match)],
  }));
  return [...DATES.map((pattern) => stampsOf(pattern, path, nameAt)), unixTimes].flatMap((stamps, layout) => {
    // A name may give the end as well as the start.
    const inName = stamps.flatMap(({ spans }) => (spans[0][0] >= nameAt ? spans : []));
    return stamps.map(({ timeMs, spans }) => {
      const rest = blanked(path, [...spans, ...inName]);
      const folders = withoutDateFolders(rest.slice(0, nameAt), timeMs);
      return { series: `${layout} ${spans} ${folders}${rest.slice(nameAt)}`, timeMs };
    });
  });
}
