// Lets the synchronous parsers read a file whose bytes arrive later: a cache of ranges, which throws Pending
// for what it lacks.

import { messageOf, SunhitError } from '@sunhit/analysis';
import { Pending } from './pending.js';
import { type Extent, Extents, type Range } from './ranges-extents.js';
import { FetchPlanner } from './ranges-plan.js';
import type { ByteSource } from './source.js';

/** A file that is read in ranges, each of which takes a while. */
export interface RangeSource {
  size: number;
  /** Exactly the bytes from `start` up to `end`, which lie within the file. */
  fetch(start: number, end: number): Promise<Uint8Array>;
}

/** Only what a parser needs at one time is kept beyond this. */
const CACHE_BYTES = 16 << 20;

class RangeCache implements ByteSource {
  readonly size: number;
  readonly isRemote = true;
  private readonly file: RangeSource;
  private readonly extents = new Extents();
  private readonly planner: FetchPlanner;
  /** What has been read since the thread last waited. A parser that has to run again will read all that again. */
  private workingSet: Set<Extent> | undefined;
  private uses = 0;

  constructor(file: RangeSource, head?: Uint8Array) {
    this.file = file;
    this.size = file.size;
    this.planner = new FetchPlanner(this.extents, file.size, head?.length ?? 0);
    if (!head?.length) return;
    this.extents.add({
      start: 0,
      end: head.length,
      bytes: head,
      arrival: Promise.resolve(),
      usedAt: 0,
      pins: 0,
    });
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
    this.planner.announce(range);
  }

  private async supply(wanted: Range, workingSet: Extent[]): Promise<void> {
    const started = this.planner.plan(wanted).map((range) => this.start(range));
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
