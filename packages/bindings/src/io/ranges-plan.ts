// What to fetch when a read misses the cache. It weighs requests against bytes; the sizes are tuned on real ODIM_H5.

import { type Extents, mergeRanges, type Range } from './ranges-extents.js';

/** Enough for the headers of one sweep. */
const LEAST_FETCH_BYTES = 8 << 10;
/** HDF5 often points to something just before the place that it is at. */
const READ_BEHIND_BYTES = 2 << 10;
/** Ranges this close are fetched as one, and a read this close behind the last fetch counts as sequential. */
const GAP_BYTES = 24 << 10;
const MOST_READ_AHEAD_BYTES = 4 << 20;
/** A reader may announce every sweep, and then read just a few. After so many, it is taken to want them all. */
const MISSES_BEFORE_ALL = 3;
const MOST_RANGES_AT_ONCE = 16;
const MOST_ANNOUNCEMENTS = 4096;

export class FetchPlanner {
  private readonly extents: Extents;
  private readonly size: number;
  private announced: Range[] = [];
  private announcedMisses = 0;
  private lastFetch: Range;
  private readAheadBytes = LEAST_FETCH_BYTES;

  /** @param headBytes How much of the file's start has just been fetched. */
  constructor(extents: Extents, size: number, headBytes: number) {
    this.extents = extents;
    this.size = size;
    this.lastFetch = { start: 0, end: headBytes };
  }

  announce(range: Range): void {
    if (this.announced.push(...this.extents.gapsIn(range)) > 2 * MOST_ANNOUNCEMENTS)
      this.announced = mergeRanges(this.announced, 0).slice(-MOST_ANNOUNCEMENTS);
  }

  /** The ranges to fetch. No extent holds any of them, and with them the extents hold all of `wanted`. */
  plan(wanted: Range): Range[] {
    const missing = this.extents.gapsIn(wanted);
    if (missing.length === 0) return [];
    const miss = { start: missing[0].start, end: missing[missing.length - 1].end };
    const ranges = mergeRanges([this.widened(miss), ...this.takeAnnounced(miss)], GAP_BYTES);
    return ranges.flatMap((range) => this.extents.gapsIn(range));
  }

  /** As in an operating system, the read-ahead doubles for as long as the misses are sequential. */
  private widened(miss: Range): Range {
    const isSequential = miss.start >= this.lastFetch.start && miss.start <= this.lastFetch.end + GAP_BYTES;
    this.readAheadBytes = isSequential
      ? Math.min(2 * this.readAheadBytes, MOST_READ_AHEAD_BYTES)
      : LEAST_FETCH_BYTES;
    const end = Math.min(Math.max(miss.end, miss.start + this.readAheadBytes), this.size);
    this.lastFetch = { start: miss.start, end };
    // A small hole beside the range would probably be the next miss. One behind another extent would cost a request.
    const neighbours = this.extents.within({ start: miss.start - GAP_BYTES, end: end + GAP_BYTES });
    return {
      start:
        neighbours.findLast((extent) => extent.end <= miss.start)?.end ??
        Math.max(0, miss.start - READ_BEHIND_BYTES),
      end: neighbours.find((extent) => extent.start >= miss.end)?.start ?? end,
    };
  }

  /** The announced ranges that the miss lies in; or all, if the reader keeps coming for more of them. */
  private takeAnnounced(miss: Range): Range[] {
    const isMissed = ({ start, end }: Range): boolean => start < miss.end && end > miss.start;
    const lacking = mergeRanges(
      this.announced.flatMap((range) => this.extents.gapsIn(range)),
      GAP_BYTES,
    );
    const taken = lacking.filter(isMissed);
    this.announced = lacking.filter((range) => !isMissed(range));
    if (taken.length > 0 && ++this.announcedMisses > MISSES_BEFORE_ALL)
      taken.push(...this.announced.splice(0, MOST_RANGES_AT_ONCE));
    if (this.announced.length === 0) this.announcedMisses = 0;
    return taken;
  }
}
