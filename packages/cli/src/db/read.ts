import { HIT_FIELDS, type Hit, MISSES, type Miss } from '@sunhit/analysis';
import { Connection } from './connection.js';
import { hitOfRow, selectable } from './schema.js';

/** As ISO 8601, which sorts as time does; `to` itself is excluded. */
export interface TimeRange {
  from: string;
  to: string;
}

const ALL_TIME: TimeRange = { from: '', to: '9999' };
const PAGE_HITS = 5000;

/** An index skip-scan: each step seeks the next name in the primary key, so no hit is read. */
const RADARS = `
  WITH RECURSIVE names (radar) AS (
    SELECT min(radar) FROM file_hits
    UNION ALL SELECT (SELECT min(radar) FROM file_hits WHERE radar > names.radar) FROM names WHERE radar NOT NULL
  ) SELECT json_group_array(radar) FROM names WHERE radar NOT NULL`;
const PAGE_END = `SELECT time FROM file_hits WHERE radar = ? AND time > ? AND time < ? ORDER BY time LIMIT 1 OFFSET ${PAGE_HITS}`;
const pageQuery = (format: number): string => `
  SELECT json_group_array(json_object(${HIT_FIELDS.map((field) => `'${field}', ${selectable(field, format)}`)}))
  FROM (SELECT * FROM hits WHERE radar = ? AND time >= ? AND time < ? ORDER BY time, azimuth, elevation, quantity)`;

/** Reads hits in short queries, so that a scan can write meanwhile. */
export class HitDatabase {
  private readonly connection: Connection;

  constructor(source: string | Connection) {
    this.connection = typeof source === 'string' ? new Connection(source, 'read') : source;
  }

  /** Those with hits. */
  radars(): string[] {
    return this.connection.json(RADARS);
  }

  /** Each radar's reasons for files without a hit. */
  misses(): [radar: string, miss: Miss][] {
    const sql =
      "SELECT json_group_array(json_array(radar, reason)) FROM (SELECT DISTINCT radar, reason FROM files WHERE outcome = 'none')";
    return this.connection.json<[string, Miss][]>(sql).filter(([, miss]) => Object.hasOwn(MISSES, miss));
  }

  lastHitBefore(radar: string, time: string): string | null {
    return this.connection.value(
      'SELECT max(time) FROM file_hits WHERE radar = ? AND time < ?',
      radar,
      time,
    ) as string | null;
  }

  /** In order of time, each once, a page at a time. */
  *hits(radar: string, { from, to }: TimeRange = ALL_TIME): Generator<Hit[]> {
    for (let start = from, end = from; start < to; start = end) {
      end = (this.connection.value(PAGE_END, radar, start, to) as string | undefined) ?? to;
      yield this.connection.json<Hit[]>(pageQuery(this.connection.format), radar, start, end).map(hitOfRow);
    }
  }
}
