import type { HitRecord } from './record.js';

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
