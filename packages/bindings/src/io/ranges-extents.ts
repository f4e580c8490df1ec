import { firstWhere } from '@sunhit/analysis';

/** The bytes from `start` up to, but without, `end`. */
export interface Range {
  start: number;
  end: number;
}

/** A range that has been fetched, or is on its way. */
export interface Extent extends Range {
  bytes?: Uint8Array;
  arrival: Promise<unknown>;
  /** A count that rises with each use of any extent. */
  usedAt: number;
  /** How many waiting parsers will read it again. */
  pins: number;
}

/** Sorts ranges, and joins those that lie at most `gap` bytes apart. */
export function mergeRanges(ranges: readonly Range[], gap: number): Range[] {
  const merged: Range[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (last && start - last.end <= gap) last.end = Math.max(last.end, end);
    else merged.push({ start, end });
  }
  return merged;
}

/** The extents of one file, in order and without overlap. */
export class Extents {
  private list: Extent[] = [];
  private heldBytes = 0;

  /** Those that hold a part of the range. */
  within({ start, end }: Range): Extent[] {
    const first = this.firstEndingAfter(start);
    let last = first;
    while (last < this.list.length && this.list[last].start < end) last++;
    return this.list.slice(first, last);
  }

  /** The parts of the range that no extent holds. */
  gapsIn(range: Range): Range[] {
    const gaps: Range[] = [];
    let start = range.start;
    for (const extent of this.within(range)) {
      if (extent.start > start) gaps.push({ start, end: extent.start });
      start = extent.end;
    }
    return start < range.end ? [...gaps, { start, end: range.end }] : gaps;
  }

  add(extent: Extent): void {
    this.list.splice(this.firstEndingAfter(extent.start), 0, extent);
    this.heldBytes += extent.end - extent.start;
  }

  remove(extents: ReadonlySet<Extent>): void {
    this.list = this.list.filter((extent) => !extents.has(extent));
    this.heldBytes = this.list.reduce((sum, { start, end }) => sum + end - start, 0);
  }

  /** Over `limit` bytes, evicts the least recently used down to half of that, so that it seldom has to sort. */
  trim(limit: number): void {
    if (this.heldBytes <= limit) return;
    const evicted = new Set<Extent>();
    let left = this.heldBytes;
    for (const extent of this.list.filter(({ pins }) => pins === 0).sort((a, b) => a.usedAt - b.usedAt)) {
      if (left <= limit / 2) break;
      evicted.add(extent);
      left -= extent.end - extent.start;
    }
    this.remove(evicted);
  }

  private firstEndingAfter(position: number): number {
    return firstWhere(this.list.length, (i) => this.list[i].end > position);
  }
}
