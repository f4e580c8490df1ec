import {
  canonicalName,
  compareText,
  type Hit,
  isoTime,
  type Miss,
  nearerMiss,
  type RadarOverride,
} from '@sunhit/analysis';
import type { HitDatabase, TimeRange } from '../db/read.js';
import { batchesOf } from './batches.js';
import { type Collection, HitCollector, type Sieve } from './collector.js';
import type { ListFile, ListsRead } from './lists.js';
import { showBar } from './progress.js';
import { openSpool, type Spool } from './spool.js';
import { Workers } from './workers.js';

export interface Selection {
  radar?: string[];
  /** Milliseconds; `to` itself is excluded. */
  from?: number;
  to?: number;
}

/** What is known of a radar. Its hits in databases are not among its packets. */
export interface Background extends Collection {
  /** The nearest that its files came to a hit. */
  miss: Miss | null;
}

/** So many hits are fitted before a worker has warmed up, and take no memory to speak of. */
export const FEW_HITS = 50_000;

export function timeRange({ from, to }: Selection): TimeRange {
  return { from: from === undefined ? '' : isoTime(from), to: to === undefined ? '9999' : isoTime(to) };
}

/** The selected hits of all inputs, to be taken one radar at a time. Databases are read only then. */
export class HitStore {
  /** Every radar met, selected or not. Complete after `settle`. */
  readonly names = new Set<string>();
  readonly workers: Workers;
  private readonly sieve: Sieve;
  private readonly collector: HitCollector;
  private readonly backgrounds = new Map<string, Background>();
  private readonly databases: { database: HitDatabase; ids: string[] }[] = [];
  private readonly lists: ListFile[] = [];
  private addedHits = 0;

  constructor(selection: Selection & { jobs?: number }, overrides: RadarOverride[]) {
    const wanted = selection.radar?.map((id) => canonicalName(id, overrides));
    this.sieve = { overrides, wanted, range: timeRange(selection) };
    this.collector = new HitCollector(this.sieve);
    this.workers = new Workers(selection.jobs);
  }

  get radars(): string[] {
    return [...this.names].filter((radar) => this.sieve.wanted?.includes(radar) ?? true).sort(compareText);
  }

  get missingRadars(): string[] {
    return this.sieve.wanted?.filter((radar) => !this.names.has(radar)) ?? [];
  }

  addHit(hit: Hit): void {
    if (++this.addedHits === FEW_HITS) this.openSpool();
    this.collector.add(hit);
  }

  addMiss(radar: string, miss: Miss): void {
    const background = this.background(canonicalName(radar, this.sieve.overrides));
    background.miss = nearerMiss(background.miss ?? miss, miss);
  }

  /** The file is read by `settle`, so it must not be a pipe. */
  addLists(file: ListFile): void {
    this.lists.push(file);
  }

  /** Finding the radars that never had a hit takes a pass over all files' outcomes. */
  addDatabase(database: HitDatabase, withSilentRadars: boolean): void {
    const { overrides, range } = this.sieve;
    const ids = database.radars();
    this.databases.push({ database, ids });
    for (const id of ids) {
      const earlierHit = database.lastHitBefore(id, range.from);
      this.merge(canonicalName(id, overrides), { packets: [], hits: 0, earlierHit });
    }
    if (withSilentRadars) for (const [radar, miss] of database.misses()) this.addMiss(radar, miss);
  }

  /** Call it after inputs were added. It reads the new lists, in their order, and returns how many hits they hold. */
  async settle(onRead: (read: ListsRead) => void): Promise<number> {
    for (const [radar, collection] of this.collector.finish()) this.merge(radar, collection);
    const files = this.lists.splice(0);
    const { batches, isLarge } = batchesOf(files);
    if (isLarge) this.workers.start(batches.length);
    const spool = isLarge ? this.openSpool() : null;
    const tasks = batches.map((batch) => ({ files: batch, sieve: this.sieve, spool }));
    const bar = await showBar(isLarge ? files.length : 0, 'files read');
    let [total, done] = [0, 0];
    try {
      for await (const { reads, hits, radars } of this.workers.map('collectLists', tasks)) {
        for (const [radar, collection] of radars) this.merge(radar, collection);
        reads.forEach(onRead);
        total += hits;
        done += reads.length;
        bar.show(done);
      }
    } finally {
      bar.stop();
    }
    return total;
  }

  background(radar: string): Background {
    let background = this.backgrounds.get(radar);
    if (!background) {
      background = { packets: [], hits: 0, earlierHit: null, miss: null };
      this.backgrounds.set(radar, background);
      this.names.add(radar);
    }
    return background;
  }

  /** All that is known of a radar, with its hits in databases. Each radar can be taken once. */
  take(radar: string): Background {
    const { overrides, range } = this.sieve;
    const collector = new HitCollector(this.sieve);
    for (const { database, ids } of this.databases) {
      for (const id of ids.filter((name) => canonicalName(name, overrides) === radar))
        for (const page of database.hits(id, range)) for (const hit of page) collector.add(hit);
    }
    for (const collection of collector.finish().values()) this.merge(radar, collection);
    const background = this.background(radar);
    return { ...background, packets: background.packets.splice(0) };
  }

  private merge(radar: string, { packets, hits, earlierHit }: Collection): void {
    const background = this.background(radar);
    for (const packet of packets) background.packets.push(packet);
    background.hits += hits;
    if ((earlierHit ?? '') > (background.earlierHit ?? '')) background.earlierHit = earlierHit;
  }

  private openSpool(): Spool | null {
    this.collector.spool ??= openSpool();
    return this.collector.spool;
  }
}
