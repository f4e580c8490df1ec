import {
  applyOverrides,
  canonicalName,
  compareText,
  type Hit,
  isoTime,
  type Miss,
  nearerMiss,
  type RadarOverride,
} from '@sunhit/analysis';
import type { HitDatabase, TimeRange } from '../db/read.js';
import { PackedHits } from './packed.js';

export interface Selection {
  radar?: string[];
  /** Milliseconds; `to` itself is excluded. */
  from?: number;
  to?: number;
}

/** What is known of a radar besides its selected hits. */
export interface Background {
  /** The nearest that its files came to a hit. */
  miss: Miss | null;
  /** Of its last hit before the selected time. */
  earlierHit: string | null;
}

/** So many hits are kept as they come; packing pays only beyond. */
const LOOSE_HITS = 50_000;

export function timeRange({ from, to }: Selection): TimeRange {
  return { from: from === undefined ? '' : isoTime(from), to: to === undefined ? '9999' : isoTime(to) };
}

/** The selected hits of all inputs, to be taken one radar at a time. Databases are read only then. */
export class HitStore {
  /** Every radar met, selected or not. */
  readonly names = new Set<string>();
  private readonly loose: Hit[] = [];
  private readonly packed = new Map<string, PackedHits>();
  private readonly backgrounds = new Map<string, Background>();
  private readonly databases: { database: HitDatabase; ids: string[] }[] = [];
  private readonly overrides: RadarOverride[];
  private readonly wanted: string[] | undefined;
  private readonly range: TimeRange;

  constructor(selection: Selection, overrides: RadarOverride[]) {
    this.overrides = overrides;
    this.wanted = selection.radar?.map((id) => canonicalName(id, overrides));
    this.range = timeRange(selection);
  }

  get radars(): string[] {
    return [...this.names].filter((radar) => this.isWanted(radar)).sort(compareText);
  }

  get missingRadars(): string[] {
    return this.wanted?.filter((radar) => !this.names.has(radar)) ?? [];
  }

  addHit(given: Hit): void {
    const hit = applyOverrides(given, this.overrides);
    const background = this.background(hit.radar);
    if (!this.isWanted(hit.radar) || hit.time >= this.range.to) return;
    if (hit.time < this.range.from) {
      if (hit.time > (background.earlierHit ?? '')) background.earlierHit = hit.time;
      return;
    }
    if (this.loose.length < LOOSE_HITS) return void this.loose.push(hit);
    const packed = this.packed.get(hit.radar) ?? new PackedHits();
    this.packed.set(hit.radar, packed);
    packed.push(hit);
  }

  addMiss(radar: string, miss: Miss): void {
    const background = this.background(canonicalName(radar, this.overrides));
    background.miss = nearerMiss(background.miss ?? miss, miss);
  }

  /** Finding the radars that never had a hit takes a pass over all files' outcomes. */
  addDatabase(database: HitDatabase, withSilentRadars: boolean): void {
    const ids = database.radars();
    this.databases.push({ database, ids });
    for (const id of ids) {
      const background = this.background(canonicalName(id, this.overrides));
      const earlier = database.lastHitBefore(id, this.range.from);
      if (earlier && earlier > (background.earlierHit ?? '')) background.earlierHit = earlier;
    }
    if (withSilentRadars) for (const [radar, miss] of database.misses()) this.addMiss(radar, miss);
  }

  background(radar: string): Background {
    let background = this.backgrounds.get(radar);
    if (!background) {
      background = { miss: null, earlierHit: null };
      this.backgrounds.set(radar, background);
      this.names.add(radar);
    }
    return background;
  }

  /** A radar's hits. Each radar can be taken once. */
  take(radar: string): Hit[] {
    const hits = this.loose
      .filter((hit) => hit.radar === radar)
      .concat(this.packed.get(radar)?.unpack() ?? []);
    this.packed.delete(radar);
    for (const { database, ids } of this.databases) {
      for (const id of ids.filter((name) => canonicalName(name, this.overrides) === radar)) {
        for (const page of database.hits(id, this.range))
          for (const hit of page) hits.push(applyOverrides(hit, this.overrides));
      }
    }
    return hits;
  }

  private isWanted(radar: string): boolean {
    return this.wanted?.includes(radar) ?? true;
  }
}
