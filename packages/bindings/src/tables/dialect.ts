import { HIT_FIELDS, type Hit } from '@sunhit/analysis';

/** A hit as it arrives from outside: anything may be missing or of the wrong type. */
export type HitRecord = { [Field in keyof Hit]?: unknown } & {
  /** In place of `time`, where a dialect has read the time itself. */
  timeMs?: number;
};

/** One layout of hit list. */
export interface Dialect {
  /**
   * Null for a line that holds no hit. Throws a SunhitError for one that should and does not.
   * The record may be reused for the next line.
   */
  row(line: string): HitRecord | null;
  /** Throws a SunhitError if the list ends within a hit. */
  end?(): void;
}

/** Tells from a line whether a list is of its dialect. It sees every line, in order, until one does. */
export type Recogniser = (line: string) => Dialect | null;

/** A radar's name where only the file's name gives it: "archive.tar/fianj.scansun.gz" is fianj. */
export function nameOfFile(file: string): string {
  return (
    file
      .replace(/^.*[/\\]/s, '')
      .replace(/(\.(scansun|asc|txt|csv|tsv|jsonl?|ndjson|gz|bz2|xz|zst|z))+$/i, '') || 'unnamed'
  );
}

/** An object of nulls. Objects from `JSON.parse` have a fixed shape, so they are quick to fill and to copy. */
export function nullFields(fields: readonly string[]): Record<string, unknown> {
  return JSON.parse(`{${fields.map((field) => `"${field}":null`)}}`);
}

export function blankRecord(file: string): HitRecord {
  return Object.assign(nullFields([...HIT_FIELDS, 'timeMs']), {
    radar: nameOfFile(file),
    file,
    timeMs: undefined,
  });
}
