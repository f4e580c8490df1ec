// Lets the synchronous parsers read a file whose bytes arrive later: a cache of ranges, which throws Pending
// for what it lacks.

import { messageOf, SunhitError } from '@sunhit/analysis';
import { Pending } from './pending.js';
import { type Extent, Extents, mergeRanges, type Range } from './ranges-extents.js';
import type { ByteSource } from './source.js';

/** A file that is read in ranges, each of which takes a while. */
export interface RangeSource {
  size: number;
  /** Exactly the bytes from `start` up to `end`, which lie within the file. */
  fetch(start: number, end: number): Promise<Uint8Array>;
}

/** Enough for the headers of one sweep. */
const LEAST_FETCH_BYTES = 8 << 10;
/** Ranges this close are fetched as one, and a read this close behind the last fetch counts as sequential. */
const GAP_BYTES = 24 << 10;
const MOST_READ_AHEAD_BYTES = 4 << 20;
/** Only what a parser needs at one time is kept beyond this. */
const CACHE_BYTES = 16 << 20;
/** Announced reads beyond these wait for the next miss. */
const MOST_RANGES_AT_ONCE = 16;
const MOST_ANNOUNCEMENTS = 4096;

class RangeCache implements ByteSource {
  readonly size: number;
  readonly isRemote = true;
  private readonly file: RangeSource;
  private readonly extents = new Extents();
  private announced: Range[] = [];
  /** What has been read since the thread last waited. A parser that has to run again will read all that again. */
  private workingSet: Set<Extent> | undefined;
  private uses = 0;
  private lastMiss: Range = { start: 0, end: 0 };
  private readAheadBytes = LEAST_FETCH_BYTES;

  constructor(file: RangeSource, head?: Uint8Array) {
    this.file = file;
    this.size = file.size;
    if (!head?.length) return;
    this.lastMiss.end = head.length;
    this.extents.add({ ...this.lastMiss, bytes: head, arrival: Promise.resolve(), usedAt: 0, pins: 0 });
  }

  read(target: Uint8Array, at: number, length: number, position: number): void {
    const wanted = { start: position, end: position + length };
    if (wanted.end > this.size) throw new SunhitError('damaged-file', 'cut off: it ends before its data');
    if (!this.workingSet) {
      this.workingSet = new Set();
      queueMicrotask(() => {
        this.workingSet = undefined;
      });
    }
    const { workingSet } = this;
    let next = position;
    for (const extent of this.extents.within(wanted)) {
      if (!extent.bytes || extent.start > next) break;
      target.set(extent.bytes.subarray(next - extent.start, wanted.end - extent.start), at + next - position);
      extent.usedAt = ++this.uses;
      workingSet.add(extent);
      next = extent.end;
    }
    if (next < wanted.end) throw new Pending(() => this.supply(wanted, [...workingSet]));
  }

  expect(position: number, length: number): void {
    const range = { start: position, end: Math.min(position + Math.min(length, CACHE_BYTES), this.size) };
    if (this.announced.length < MOST_ANNOUNCEMENTS) this.announced.push(...this.extents.gapsIn(range));
  }

  private async supply(wanted: Range, workingSet: Extent[]): Promise<void> {
    const missing = this.extents.gapsIn(wanted);
    const ranges = mergeRanges([...this.withReadAhead(missing), ...this.takeAnnounced()], GAP_BYTES);
    const started = ranges.flatMap((range) => this.extents.gapsIn(range)).map((gap) => this.start(gap));
    const needed = [...workingSet, ...started, ...this.extents.within(wanted)];
    for (const extent of needed) extent.pins++;
    this.extents.trim(CACHE_BYTES);
    try {
      await Promise.all(needed.map(({ arrival }) => arrival));
    } finally {
      for (const extent of needed) {
        extent.pins--;
        extent.usedAt = ++this.uses;
      }
    }
  }

  /** As an operating system does it: the read-ahead doubles for as long as the misses are sequential. */
  private withReadAhead(missing: Range[]): Range[] {
    if (missing.length === 0) return [];
    const [{ start }, { end }] = [missing[0], missing[missing.length - 1]];
    const isSequential = start >= this.lastMiss.start && start <= this.lastMiss.end + GAP_BYTES;
    this.readAheadBytes = isSequential
      ? Math.min(2 * this.readAheadBytes, MOST_READ_AHEAD_BYTES)
      : LEAST_FETCH_BYTES;
    this.lastMiss = { start, end: Math.min(Math.max(end, start + this.readAheadBytes), this.size) };
    // A small hole beside the range would probably be the next miss.
    const near = { start: start - GAP_BYTES, end: this.lastMiss.end + GAP_BYTES };
    const neighbours = this.extents.within(near);
    return [
      {
        start: neighbours.findLast((extent) => extent.end <= start)?.end ?? start,
        end: neighbours.find((extent) => extent.end >= this.lastMiss.end)?.end ?? this.lastMiss.end,
      },
    ];
  }

  private takeAnnounced(): Range[] {
    const lacking = mergeRanges(
      this.announced.flatMap((range) => this.extents.gapsIn(range)),
      GAP_BYTES,
    );
    this.announced = lacking.splice(MOST_RANGES_AT_ONCE);
    return lacking;
  }

  private start(range: Range): Extent {
    const arrival = this.file.fetch(range.start, range.end).then(
      (bytes) => {
        extent.bytes = bytes;
      },
      (error) => {
        this.extents.remove(new Set([extent]));
        throw error;
      },
    );
    const extent: Extent = { ...range, arrival, usedAt: this.uses, pins: 0 };
    this.extents.add(extent);
    return extent;
  }
}

/** @param head The file's first bytes, if they have been fetched already. */
export function cachedSource(file: RangeSource, head?: Uint8Array): ByteSource {
  return new RangeCache(file, head);
}

/** Reads only the parts of a Blob or File that are asked for. */
export function blobSource(blob: Blob): ByteSource {
  return cachedSource({
    size: blob.size,
    async fetch(start, end) {
      try {
        return new Uint8Array(await blob.slice(start, end).arrayBuffer());
      } catch (cause) {
        throw new SunhitError('unreadable-file', messageOf(cause), { cause });
      }
    },
  });
}
