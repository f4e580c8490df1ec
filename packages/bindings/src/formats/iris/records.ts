// The data records. Each opens with `raw_prod_bhdr`, which names its sweep, and each sweep starts a record.

import type { ByteSource } from '../../io/source.js';
import { checkLimit } from '../../limits.js';
import { RECORD_BYTES } from './fields.js';
import { MOST_SWEEPS } from './header.js';

export const FIRST_DATA_RECORD = 2;
export const RECORD_HEADER_BYTES = 12;
const SWEEP_NUMBER_AT = 2;
const PAYLOAD_BYTES = RECORD_BYTES - RECORD_HEADER_BYTES;
/** A larger buffer is not kept for the next sweep. */
const KEPT_BYTES = 32 * 2 ** 20;

/** The records `from` up to `to`. */
export interface Run {
  from: number;
  to: number;
}

const twoBytes = new Uint8Array(2);
/** A sweep is megabytes, and fresh memory for each would cost more than reading it. */
let kept: { bytes: Uint8Array<ArrayBuffer>; run?: Run; length: number } = {
  bytes: new Uint8Array(),
  length: 0,
};

export class Records {
  readonly source: ByteSource;
  /** A last record that is cut off counts, if its header is whole. */
  readonly count: number;
  private readonly sweeps = new Map<number, number>();

  constructor(source: ByteSource) {
    this.source = source;
    this.count = Math.floor((source.size + PAYLOAD_BYTES) / RECORD_BYTES);
  }

  /** NaN for padding and damage. */
  sweepAt(record: number): number {
    let sweep = this.sweeps.get(record);
    if (sweep === undefined) {
      this.source.read(twoBytes, 0, 2, record * RECORD_BYTES + SWEEP_NUMBER_AT);
      sweep = twoBytes[1] === 0 && twoBytes[0] >= 1 && twoBytes[0] <= MOST_SWEEPS ? twoBytes[0] : Number.NaN;
      this.sweeps.set(record, sweep);
    }
    return sweep;
  }

  /** The first record of this sweep or a later one, by bisection. Records that name no sweep are stepped over. */
  startOf(sweep: number): number {
    let low = FIRST_DATA_RECORD;
    let high = this.count;
    for (const [record, number] of this.sweeps) {
      if (number < sweep) low = Math.max(low, record + 1);
      else if (number >= sweep) high = Math.min(high, record);
    }
    while (low < high) {
      const middle = (low + high) >> 1;
      let probe = middle;
      while (probe < high && Number.isNaN(this.sweepAt(probe))) probe++;
      if (probe < high && this.sweepAt(probe) < sweep) low = probe + 1;
      else high = middle;
    }
    while (low < this.count && Number.isNaN(this.sweepAt(low))) low++;
    return low;
  }

  /** The sweep of the last record that names one. */
  lastSweep(): number {
    let record = this.count - 1;
    while (record > FIRST_DATA_RECORD && Number.isNaN(this.sweepAt(record))) record--;
    return this.sweepAt(record);
  }

  /** The words of a run without its records' headers. They stay valid until another run is read. */
  words(run: Run): Uint16Array {
    if (kept.run !== run) {
      const size = Math.min(run.to * RECORD_BYTES, this.source.size) - run.from * RECORD_BYTES;
      checkLimit('inflated size', size);
      const isReused = size <= kept.bytes.length && kept.bytes.length <= KEPT_BYTES;
      const bytes = isReused ? kept.bytes : new Uint8Array(size);
      kept = { bytes, length: 0 };
      this.source.read(bytes, 0, size, run.from * RECORD_BYTES);
      for (let at = RECORD_HEADER_BYTES; at < size; at += RECORD_BYTES) {
        const end = Math.min(at + PAYLOAD_BYTES, size);
        bytes.copyWithin(kept.length, at, end);
        kept.length += end - at;
      }
      kept.run = run;
    }
    return new Uint16Array(kept.bytes.buffer, 0, kept.length >> 1);
  }
}
