// Finds single records. A file has no index: each record's size leads to the next one. On a disk that chain is
// walked. Over a network each step is a request, so a far record is sought by interpolation instead.

import { type ByteSource, readBytes } from '../../io/source.js';
import { joined } from '../../io/streams.js';
import { estimate, lastKnown, likelyOffsets } from './estimate.js';
import { readMessages } from './messages.js';
import type { Radial } from './radial.js';
import { findRecords, recordBytes, unpackStart } from './records.js';
import { placeOf, type Schedule } from './schedule.js';
import { RECORD_START_BYTES, startsRecord } from './signature.js';

/** 120 radials take about 1.5 MB at most. */
const MAX_RECORD_BYTES = 4 << 20;
/** A remote record that is no more steps away than this is fetched in one go with those before it. */
const NEAR_STEPS = 3;
/** So many times its likely size is fetched for a record, since a second request costs more. */
const ROOM = 1.6;
/** Bounds the records that are unpacked in vain: by seeking, and because they hold no radials. */
const MAX_SEEKS = 4;
const MAX_TRIES = 6;

interface Unpacked {
  /** Undefined if it has no radials. */
  place: number | undefined;
  radials: Radial[];
  end: number;
}

/** The records are damaged, or not as the schedule says, so the file has to be read whole. */
export class Irregular {}

export class RecordChain {
  /** How many records of radials the file has, once its end has been met. */
  count = Number.POSITIVE_INFINITY;
  private readonly source: ByteSource;
  private readonly schedule: Schedule;
  private readonly offsets: number[];
  /** Where each record starts, as far as is known. */
  private readonly starts: (number | undefined)[];
  private readonly unpacked = new Map<number, Unpacked>();
  /** How often each record was sought. */
  private readonly seeks: number[] = [];

  /** @param start Where the first record of radials starts. */
  constructor(source: ByteSource, schedule: Schedule, start: number) {
    this.source = source;
    this.schedule = schedule;
    this.offsets = likelyOffsets(schedule);
    this.starts = [start];
  }

  /** The records that have been unpacked. */
  known(): Radial[][] {
    return [...this.unpacked.values()].map(({ radials }) => radials).filter(({ length }) => length > 0);
  }

  /**
   * A record's radials, or null if the volume ends before it.
   * @throws Irregular, or Pending.
   */
  radialsOf(wanted: number): Radial[] | null {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      if (wanted >= this.count) return null;
      if (this.source.isRemote) this.approach(wanted);
      const { place, radials, end } = this.unpack(this.walkTo(wanted));
      if (place === wanted) return radials;
      if (place === undefined) this.starts[wanted] = end;
      else if (place > wanted) break;
    }
    throw new Irregular();
  }

  private isEnd(position: number): boolean {
    return position + RECORD_START_BYTES > this.source.size;
  }

  private endOf(start: number): number {
    const head = readBytes(this.source, start, RECORD_START_BYTES);
    const end = startsRecord(head, 0) ? start + recordBytes(head, 0) : Number.POSITIVE_INFINITY;
    if (end > this.source.size || end - start > MAX_RECORD_BYTES) throw new Irregular();
    return end;
  }

  /** Where a record starts, or the file's last record if that comes first. */
  private walkTo(wanted: number): number {
    let place = lastKnown(this.starts, wanted);
    let start = this.starts[place] as number;
    for (; place < wanted; place++) {
      const end = this.endOf(start);
      if (this.isEnd(end)) break;
      this.starts[place + 1] = start = end;
    }
    return start;
  }

  private unpack(start: number): Unpacked {
    const known = this.unpacked.get(start);
    if (known) return known;
    const end = this.endOf(start);
    // With the start of the next record, which saves a request.
    const pieces = unpackStart(
      readBytes(this.source, start, end - start + RECORD_START_BYTES).subarray(0, end - start),
      MAX_RECORD_BYTES,
    );
    const found = pieces && readMessages(joined(pieces));
    if (!found || found.damaged > 0 || found.isCutOff) throw new Irregular();
    const { radials } = found;
    const place = radials.length > 0 ? placeOf(this.schedule, radials) : undefined;
    if (place !== undefined) {
      this.starts[place] = start;
      if (this.isEnd(end)) this.count = place + 1;
      else this.starts[place + 1] = end;
    } else if (radials.length > 0) throw new Irregular();
    this.unpacked.set(start, { place, radials, end });
    return { place, radials, end };
  }

  /** Comes near a remote record in few requests: any record that is unpacked tells its own place. */
  private approach(wanted: number): void {
    const { source, starts } = this;
    while (wanted < this.count && !this.unpacked.has(starts[wanted] ?? -1)) {
      const { below, above, start, bytes } = estimate(starts, this.offsets, source.size, wanted);
      const from = starts[below] as number;
      const seeks = this.seeks[wanted] ?? 0;
      if (wanted - below <= NEAR_STEPS) source.expect?.(from, start + Math.ceil(ROOM * bytes) - from);
      if (wanted - below <= NEAR_STEPS || seeks >= MAX_SEEKS) return;
      // Each try that has failed makes the next one start earlier.
      const windowStart = Math.max(from, Math.min(start, source.size - bytes) - 2 ** seeks * bytes);
      const isJustBelow = above - wanted <= NEAR_STEPS;
      const windowBytes = isJustBelow
        ? (starts[above] as number) - windowStart
        : Math.ceil((1 + ROOM) * bytes);
      const found = findRecords(readBytes(source, windowStart, windowBytes)).map((at) => windowStart + at);
      if (isJustBelow)
        for (const [back, at] of found.toReversed().entries())
          starts[Math.max(below, above - 1 - back)] ??= at;
      else if (found.length > 0) this.unpack(found[0]);
      this.seeks[wanted] = seeks + 1;
    }
  }
}
