import { type ByteSource, readBytes } from '../io/source.js';
import type * as Extended from './extended/index.js';
import {
  BLOCK_BITS,
  LOADED,
  learnPlan,
  likelyPlan,
  NEEDED,
  NO_PLAN,
  planFor,
  type ReadPlan,
} from './read-plans.js';
import { ListTable } from './table.js';
import { cycle, damaged } from './types.js';

/** Without a plan, a local read takes in these too: the headers of one sweep mostly lie that close together. */
const BLOCKS_BEHIND = 2;
const BLOCKS_AHEAD = 16;
/** The bytes that may be visited: a multiple of the file's size, within bounds. */
const BUDGET = { perByte: 32, least: 2 ** 20, most: 2 ** 28 };
/** Buffers up to this size serve the next file too. The system backs only the pages that were read into. */
const REUSED_BYTES = 16 * 2 ** 20;

interface Buffers {
  bytes: Uint8Array;
  view: DataView;
  loaded: Uint8Array;
  table: ListTable;
}

/** The four letters that a structure starts with, as one number. */
export function signature(letters: string): number {
  return (
    letters.charCodeAt(0) |
    (letters.charCodeAt(1) << 8) |
    (letters.charCodeAt(2) << 16) |
    (letters.charCodeAt(3) << 24)
  );
}

let spare: Buffers | undefined;

function buffersFor(size: number): Buffers {
  const reused = spare && size <= spare.bytes.length ? spare : undefined;
  if (reused) {
    spare = undefined;
    reused.loaded.fill(0, 0, (size >> BLOCK_BITS) + 1);
    reused.table.clear();
    return reused;
  }
  const bytes = new Uint8Array(2 ** Math.ceil(Math.log2(size)));
  return {
    bytes,
    view: new DataView(bytes.buffer),
    loaded: new Uint8Array((bytes.length >> BLOCK_BITS) + 1),
    table: new ListTable(),
  };
}

/**
 * A file's metadata, each byte at its own offset, read block by block as it is needed.
 * Bytes may be read only after `need` has passed them: the others are left over from earlier files.
 */
export class FileImage {
  readonly source: ByteSource;
  /** The readers of the newer structures, which load on demand. */
  readonly extended: () => typeof Extended;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly table: ListTable;
  /** The paths of soft links, and null for each link to another file. */
  links: (string | null)[] | undefined = undefined;
  /** The bytes in an address and in a length, as the superblock says. */
  offsetSize = 8;
  lengthSize = 8;
  /** The address of the root group's header. */
  root = 0;
  /** The structures whose checksums have been verified: their lengths by their addresses. */
  verified: Map<number, number> | undefined = undefined;
  /** For each global heap, the addresses of its objects by index, and at 0 where its walk stopped. */
  heaps: Map<number, number[]> | undefined = undefined;
  private readonly buffers: Buffers;
  private readonly loaded: Uint8Array;
  private readonly size: number;
  /** Bytes that may still be visited. A cycle, or a tree whose branches rejoin, uses them up. */
  private budget: number;
  private plan: ReadPlan;
  private layout: number | undefined = undefined;
  /** The block after the last that was loaded. */
  private reach = 0;

  constructor(source: ByteSource, extended: () => typeof Extended) {
    this.extended = extended;
    this.source = source;
    this.plan = source.isRemote ? NO_PLAN : likelyPlan();
    this.buffers = buffersFor(source.size);
    this.bytes = this.buffers.bytes;
    this.view = this.buffers.view;
    this.table = this.buffers.table;
    this.loaded = this.buffers.loaded;
    // A file's size comes as a double, and the limit on it lets an integer hold it.
    this.size = source.size | 0;
    this.budget = Math.min(BUDGET.least + BUDGET.perByte * source.size, BUDGET.most) | 0;
  }

  /** @param layout Is the same for files whose metadata lies in the same places. */
  recognise(layout: number): void {
    if (this.source.isRemote) return;
    this.layout = layout;
    this.plan = planFor(layout);
  }

  release(): void {
    if (this.layout !== undefined) learnPlan(this.layout, this.loaded, this.reach);
    if (this.bytes.length <= REUSED_BYTES) spare = this.buffers;
  }

  checkRange(start: number, length: number, what: string): void {
    if (!(length >= 0 && start + length <= this.size)) throw damaged(`${what} lies outside the file`);
  }

  need(start: number, length: number, what: string): void {
    if (!(length >= 0 && start + length <= this.size)) throw damaged(`${what} lies outside the file`);
    this.budget -= length + 8;
    if (this.budget < 0) throw cycle();
    const { loaded } = this;
    const last = (start + length - 1) >> BLOCK_BITS;
    for (let block = start >> BLOCK_BITS; block <= last; block++) {
      if (loaded[block] === 0) this.load(block, last);
      loaded[block] = NEEDED;
    }
  }

  /** Loads a block, and the others up to `last` and around it as far as they are lacking too. */
  private load(block: number, last: number): void {
    const { source, plan, loaded, size } = this;
    let run = 0;
    while (run < plan.length && plan[run + 1] <= block) run += 2;
    const isPlanned = run < plan.length && plan[run] <= block;
    let lowest = isPlanned ? plan[run] : Math.max(0, block - BLOCKS_BEHIND);
    let limit = isPlanned ? plan[run + 1] : block + BLOCKS_AHEAD;
    // A remote source has its own idea of what to fetch, which reading more would spoil.
    if (source.isRemote) lowest = limit = block;
    limit = Math.min(Math.max(limit, last + 1), ((size - 1) >> BLOCK_BITS) + 1);
    let first = block;
    let end = block + 1;
    while (first > lowest && loaded[first - 1] === 0) first--;
    while (end < limit && loaded[end] === 0) end++;
    const position = first << BLOCK_BITS;
    source.read(this.bytes, position, Math.min(end << BLOCK_BITS, size) - position, position);
    loaded.fill(LOADED, first, end);
    if (end > this.reach) this.reach = end;
  }

  /** Announces a read to a remote source, as far as it lies within the file. */
  expect(start: number, length: number): void {
    const { source } = this;
    if (start < source.size) source.expect?.(start, Math.min(length, source.size - start));
  }

  /** Bytes of the caller's own. Few are taken from the image, where the headers near them have brought them. */
  copy(start: number, length: number, what: string): Uint8Array {
    if (length <= 1 << BLOCK_BITS) {
      this.need(start, length, what);
      return this.bytes.slice(start, start + length);
    }
    this.checkRange(start, length, what);
    return readBytes(this.source, start, length);
  }

  /** `need`, for a structure that starts with a `signature`. */
  needSigned(start: number, length: number, letters: number, what: string): void {
    this.need(start, length, what);
    if (this.view.getInt32(start, true) !== letters) throw damaged(`${what} lacks its signature`);
  }

  spells(at: number, text: string): boolean {
    const { bytes } = this;
    for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  u16(at: number): number {
    return this.view.getUint16(at, true);
  }

  u32(at: number): number {
    return this.view.getUint32(at, true);
  }

  /** Infinity for HDF5's "undefined", and for anything else past 2 GiB, which no file within the limits holds. */
  uint(at: number, size: number): number {
    const { view } = this;
    const low = view.getInt32(at, true);
    return low < 0 || (size === 8 && view.getInt32(at + 4, true) !== 0) ? Number.POSITIVE_INFINITY : low;
  }

  /** A number of any width, as the newer structures have them. */
  varying(at: number, size: number): number {
    let value = 0;
    for (let i = size - 1; i >= 0; i--) value = 256 * value + this.bytes[at + i];
    return value;
  }

  offset(at: number): number {
    return this.uint(at, this.offsetSize);
  }

  length(at: number): number {
    return this.uint(at, this.lengthSize);
  }
}
