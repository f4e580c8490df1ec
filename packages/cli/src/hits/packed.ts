// Hits as bytes: an eighth of what objects take, and cheap to hand to another thread.

import { deserialize, serialize } from 'node:v8';
import { HIT_FIELDS, HIT_SCHEMA, type Hit, type TimedHit, timeReader } from '@sunhit/analysis';
import { hasSetup, PackedHit, ROW_LENGTH, writeRow } from './packed-hit.js';

/** A packet holds at most this many hits. */
const PACKET_HITS = 2048;
/** What is equal in all hits of one setup. */
const SETUP = HIT_FIELDS.filter((field) => HIT_SCHEMA[field].isShared && field !== 'rayWidth');

interface Contents {
  setups: Hit[];
  rows: Float64Array;
}

/** Turns one radar's hits into packets. */
export class HitPacker {
  private readonly onPacket: (packet: Uint8Array) => void;
  private readonly setupIndex = new Map<string, number>();
  private readonly readTime = timeReader();
  private setups: Hit[] = [];
  private rows = new Float64Array(16 * ROW_LENGTH);
  private length = 0;
  private lastSetup = -1;

  constructor(onPacket: (packet: Uint8Array) => void) {
    this.onPacket = onPacket;
  }

  push(hit: Hit): void {
    if (this.length === PACKET_HITS * ROW_LENGTH) this.flush();
    else if (this.length === this.rows.length) this.grow();
    writeRow(this.rows, this.length, hit, this.readTime(hit.time), this.setupOf(hit));
    this.length += ROW_LENGTH;
  }

  /** Hands on the hits that are in no packet yet. */
  flush(): void {
    if (this.length === 0) return;
    this.onPacket(
      serialize({ setups: this.setups, rows: this.rows.subarray(0, this.length) } satisfies Contents),
    );
    [this.setups, this.length, this.lastSetup] = [[], 0, -1];
    this.setupIndex.clear();
  }

  private grow(): void {
    const rows = new Float64Array(2 * this.length);
    rows.set(this.rows);
    this.rows = rows;
  }

  private setupOf(hit: Hit): number {
    if (this.lastSetup >= 0 && hasSetup(hit, this.setups[this.lastSetup])) return this.lastSetup;
    const key = JSON.stringify(SETUP.map((field) => hit[field]));
    // A clone, since a piece of a string keeps the whole text that it was cut from in memory.
    this.lastSetup = this.setupIndex.get(key) ?? this.setups.push(structuredClone(hit)) - 1;
    this.setupIndex.set(key, this.lastSetup);
    return this.lastSetup;
  }
}

/** Appends a packet's hits to `hits`. */
export function unpackHits(packet: Uint8Array, hits: TimedHit[]): void {
  const { setups, rows }: Contents = deserialize(packet);
  for (let at = 0; at < rows.length; at += ROW_LENGTH)
    hits.push({ hit: new PackedHit(rows, at, setups), timeMs: rows[at] });
}
