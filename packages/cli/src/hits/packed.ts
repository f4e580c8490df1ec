// Hits as bytes: an eighth of what objects take, and cheap to hand to another thread.

import { deserialize, serialize } from 'node:v8';
import { HIT_FIELDS, type Hit, isoTime } from '@sunhit/analysis';

/** A packet holds at most this many hits. */
const PACKET_HITS = 2048;
/** Each hit has its own value of these. Null is stored as NaN. */
const MEASURED = ['azimuth', 'elevation', 'sunAzimuth', 'sunElevation', 'power', 'zdr', 'rayWidth'] as const;
/** A row is the time, the measured values, and the index of the setup. */
const ROW_LENGTH = MEASURED.length + 2;
/** No fit uses these, so they are dropped. */
const UNUSED = { file: '', gates: null, powerSd: null, zdrSd: null };
/** The fields that many hits share. */
const SETUP = HIT_FIELDS.filter(
  (field) => !['time', 'defaults', ...MEASURED, ...Object.keys(UNUSED)].includes(field),
);

interface Contents {
  setups: Hit[];
  rows: Float64Array;
}

function hasSetup(hit: Hit, setup: Hit): boolean {
  for (const field of SETUP) if (hit[field] !== setup[field]) return false;
  const { defaults } = hit;
  return defaults.length === setup.defaults.length && defaults.every((name, i) => name === setup.defaults[i]);
}

/** Turns one radar's hits into packets. */
export class HitPacker {
  private readonly onPacket: (packet: Uint8Array) => void;
  private readonly setupIndex = new Map<string, number>();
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
    const { rows, length: at } = this;
    rows[at] = Date.parse(hit.time);
    rows[at + 1] = hit.azimuth;
    rows[at + 2] = hit.elevation;
    rows[at + 3] = hit.sunAzimuth;
    rows[at + 4] = hit.sunElevation;
    rows[at + 5] = hit.power;
    rows[at + 6] = hit.zdr ?? Number.NaN;
    rows[at + 7] = hit.rayWidth;
    rows[at + 8] = this.setupOf(hit);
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
    const key = JSON.stringify([SETUP.map((field) => hit[field]), hit.defaults]);
    // A clone, since a piece of a string keeps the whole text that it was cut from in memory.
    this.lastSetup = this.setupIndex.get(key) ?? this.setups.push(structuredClone({ ...hit, ...UNUSED })) - 1;
    this.setupIndex.set(key, this.lastSetup);
    return this.lastSetup;
  }
}

/** Appends a packet's hits to `hits`. */
export function unpackHits(packet: Uint8Array, hits: Hit[]): void {
  const { setups, rows }: Contents = deserialize(packet);
  for (let at = 0; at < rows.length; at += ROW_LENGTH) {
    const hit = { ...setups[rows[at + 8]] };
    hit.time = isoTime(rows[at]);
    hit.azimuth = rows[at + 1];
    hit.elevation = rows[at + 2];
    hit.sunAzimuth = rows[at + 3];
    hit.sunElevation = rows[at + 4];
    hit.power = rows[at + 5];
    hit.zdr = Number.isNaN(rows[at + 6]) ? null : rows[at + 6];
    hit.rayWidth = rows[at + 7];
    hits.push(hit);
  }
}
