import {
  BLOCK_BITS,
  type HeaderFault,
  type HeaderHost,
  type HeaderKernel,
  HeaderWalker,
  LOADED,
} from '@sunhit/core-wasm/headers';
import { type ByteSource, readBytes } from '../io/source.js';
import type * as Extended from './extended/index.js';
import { addMember } from './members.js';
import { learnPlan, likelyPlan, NO_PLAN, planFor, type ReadPlan } from './read-plans.js';
import { decodeText } from './text.js';
import { cycle, damaged, Unsupported } from './types.js';

/** Without a plan, a local read takes in these too: the headers of one sweep mostly lie that close together. */
const BLOCKS_BEHIND = 2;
const BLOCKS_AHEAD = 16;
/** The bytes that may be visited: a multiple of the file's size, within bounds. */
const BUDGET = { perByte: 32, least: 2 ** 20, most: 2 ** 28 };
/** Walkers for files up to this size serve the next file too, as many of them as a sweep has moments. */
const REUSED = { bytes: 16 * 2 ** 20, walkers: 8 };

/** The four letters that a structure starts with, as one number. */
export function signature(letters: string): number {
  return (
    letters.charCodeAt(0) |
    (letters.charCodeAt(1) << 8) |
    (letters.charCodeAt(2) << 16) |
    (letters.charCodeAt(3) << 24)
  );
}

const spares: HeaderWalker[] = [];

function walkerFor(size: number): HeaderWalker {
  const spare = size <= REUSED.bytes ? spares.pop() : undefined;
  return spare && size <= spare.bytes.length ? spare : new HeaderWalker(size);
}

/**
 * A file's metadata, each byte at its own offset, read block by block as it is needed.
 * Bytes may be read only after `need` has passed them: the others are left over from earlier files.
 */
export class FileImage implements HeaderHost {
  readonly source: ByteSource;
  /** The readers of the newer structures, which load on demand. */
  readonly extended: () => typeof Extended;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Lists of entries of three integers, such as an object's messages. A list is known by where it starts. */
  readonly cells: Int32Array;
  readonly walker: HeaderWalker;
  readonly kernel: HeaderKernel;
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
  isRecognised = false;
  private readonly loaded: Uint8Array;
  private readonly size: number;
  private plan: ReadPlan;
  private layout: number | undefined = undefined;

  constructor(source: ByteSource, extended: () => typeof Extended) {
    this.extended = extended;
    this.source = source;
    this.plan = source.isRemote ? NO_PLAN : likelyPlan();
    const walker = walkerFor(source.size);
    this.walker = walker;
    this.kernel = walker.kernel;
    this.bytes = walker.bytes;
    this.view = walker.view;
    this.cells = walker.cells;
    this.loaded = walker.states;
    // A file's size comes as a double, and the limit on it lets an integer hold it.
    this.size = source.size | 0;
    walker.begin(this, this.size, Math.min(BUDGET.least + BUDGET.perByte * source.size, BUDGET.most));
  }

  /** @param layout Is the same for files whose metadata lies in the same places. */
  recognise(layout: number): void {
    this.isRecognised = true;
    if (this.source.isRemote) return;
    this.layout = layout;
    this.plan = planFor(layout);
  }

  release(): void {
    if (this.layout !== undefined) learnPlan(this.layout, this.walker);
    if (this.bytes.length <= REUSED.bytes && spares.length < REUSED.walkers) spares.push(this.walker);
  }

  checkRange(start: number, length: number, what: string): void {
    if (!(start >= 0 && length >= 0 && start + length <= this.size))
      throw damaged(`${what} lies outside the file`);
  }

  need(start: number, length: number, what: string): void {
    this.checkRange(start, length, what);
    this.kernel.visit(start, length);
  }

  /** Loads a block, and the others up to `last` and around it as far as they are lacking too. */
  load(block: number, last: number): void {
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
  }

  fail(structure: string, fault: HeaderFault): never {
    if (fault === 'is shared') throw new Unsupported('shared attributes');
    throw fault === 'has a cycle' ? cycle() : damaged(`${structure} ${fault}`);
  }

  addSoftLink(name: number, length: number, path: number, pathLimit: number): void {
    addMember(this, name, length, decodeText(this.bytes, path, pathLimit));
  }

  readNewerHeader(address: number): void {
    this.extended().readHeader(this, address);
  }

  readLinks(messages: number): void {
    this.extended().readLinks(this, messages);
  }

  readDenseAttributes(messages: number): void {
    this.extended().readDenseAttributes(this, messages);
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

  /** The text from `start` to a NUL or to the limit. */
  text(start: number, limit: number): string {
    return this.walker.text(start, limit, decodeText);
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
