// Sorts hits by radar and packs those that are selected. Any thread can do it.

import { applyOverrides, type Hit, type RadarOverride } from '@sunhit/analysis';
import type { TimeRange } from '../db/read.js';
import { HitPacker } from './packed.js';
import { type Spool, type Spooled, spoolPacket } from './spool.js';

/** Which hits are wanted, and what the user says of their radars. */
export interface Sieve {
  overrides: RadarOverride[];
  /** Undefined for all radars. */
  wanted: string[] | undefined;
  range: TimeRange;
}

/** What was found of one radar. */
export interface Collection {
  packets: Spooled[];
  /** The number of selected hits. */
  hits: number;
  /** Of its last hit before the selected time. */
  earlierHit: string | null;
}

export class HitCollector {
  /** Packets go here once it is set. */
  spool: Spool | null = null;
  private readonly sieve: Sieve;
  private readonly radars = new Map<string, { collection: Collection; packer: HitPacker | null }>();

  constructor(sieve: Sieve) {
    this.sieve = sieve;
  }

  add(given: Hit): void {
    const { overrides, range } = this.sieve;
    const hit = applyOverrides(given, overrides);
    const { collection, packer } = this.radars.get(hit.radar) ?? this.open(hit.radar);
    if (!packer || hit.time >= range.to) return;
    if (hit.time >= range.from) {
      collection.hits++;
      packer.push(hit);
    } else if (hit.time > (collection.earlierHit ?? '')) collection.earlierHit = hit.time;
  }

  /** Every radar met since the last call, selected or not. */
  finish(): Map<string, Collection> {
    const found = new Map<string, Collection>();
    for (const [radar, { collection, packer }] of this.radars) {
      packer?.flush();
      found.set(radar, collection);
    }
    this.radars.clear();
    return found;
  }

  private open(radar: string): { collection: Collection; packer: HitPacker | null } {
    const collection: Collection = { packets: [], hits: 0, earlierHit: null };
    const keep = (packet: Uint8Array): void => void collection.packets.push(spoolPacket(this.spool, packet));
    const isWanted = this.sieve.wanted?.includes(radar) ?? true;
    const entry = { collection, packer: isWanted ? new HitPacker(keep) : null };
    this.radars.set(radar, entry);
    return entry;
  }
}
