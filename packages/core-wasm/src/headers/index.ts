import { wasm } from '../generated/headers.js';
import { compile, memoryOf } from '../instantiate.js';
import { Names } from './names.js';

/** The module tracks what is loaded in blocks of 256 bytes. */
export const BLOCK_BITS = 8;
/** What the host sets a block's state to when it has loaded it. Until then it is 0. */
export const LOADED = 1;
/** Stands for any address that the module cannot hold, and lies outside every file. */
export const NOWHERE = 2 ** 31 - 1;

/** More than the module's own data. */
const OWN_BYTES = 1 << 17;
/** The cells of the table: hundreds of times what a volume needs, and more for a large file. */
const CELLS = { least: 2 ** 19, perByte: 0.25, most: 2 ** 23 };

const FAULTS = [
  'lies outside the file',
  'lacks its signature',
  'is malformed',
  'is cut short',
  'overruns its header',
  'is not below its parent',
  'does not end',
  'has a cycle',
  'is shared',
] as const;
const STRUCTURES = [
  'the file',
  'an object header',
  'a message',
  'an attribute',
  'a B-tree node',
  'a symbol table',
  "a group's heap",
  "a member's name",
];

export type HeaderFault = (typeof FAULTS)[number];

/** What the module asks of the reader of a file. Places are offsets in the file, and lists are indices of cells. */
export interface HeaderHost {
  /** Loads a block, and may load others, of which those up to `last` are wanted next. */
  load(block: number, last: number): void;
  fail(structure: string, fault: HeaderFault): never;
  /** This and the next three add their entries to the last list. */
  addSoftLink(name: number, length: number, path: number, pathLimit: number): void;
  readNewerHeader(address: number): void;
  readLinks(messages: number): void;
  readDenseAttributes(messages: number): void;
}

/** The signatures are those of assembly/headers.ts. Every address must lie within 0 to NOWHERE. */
export interface HeaderKernel {
  setSizes(ofOffset: number, ofLength: number): void;
  visit(start: number, length: number): void;
  needNode(address: number, keySize: number, parentLevel: number): number;
  readHeader(address: number): number;
  addMessage(type: number, flags: number, at: number, size: number, isLoaded: boolean): void;
  openObject(address: number): number;
  listMembers(object: number): number;
  findMember(object: number, name: number): number;
  findAttribute(object: number, name: number): number;
  add(first: number, second: number, third: number): void;
  tableLength(): number;
  listNeeded(gap: number): number;
}

interface Exports
  extends HeaderKernel,
    Record<'IMAGE' | 'NAME_AREA' | 'TEXT_SLOTS' | 'states' | 'cells', WebAssembly.Global> {
  memory: WebAssembly.Memory;
  layOut(capacity: number, tableCells: number): boolean;
  textSlot(start: number, limit: number): number;
  begin(fileSize: number, visitedBytes: number): void;
}

/** Walks the headers of one HDF5 file after another. The system backs only the pages of it that get used. */
export class HeaderWalker {
  readonly kernel: HeaderKernel;
  /** The file's bytes, where they are loaded. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** One for each block. */
  readonly states: Uint8Array;
  /** The table of lists. */
  readonly cells: Int32Array;
  readonly names: Names;
  private readonly exports: Exports;
  private readonly texts: string[];
  private host!: HeaderHost;

  /** @param size The size of the largest file that it is for. */
  constructor(size: number) {
    const host: Record<keyof HeaderHost, (...args: number[]) => void> = {
      load: (block, last) => this.host.load(block, last),
      fail: (fault, structure) => this.host.fail(STRUCTURES[structure], FAULTS[fault]),
      addSoftLink: (name, length, path, pathLimit) => this.host.addSoftLink(name, length, path, pathLimit),
      readNewerHeader: (address) => this.host.readNewerHeader(address),
      readLinks: (messages) => this.host.readLinks(messages),
      readDenseAttributes: (messages) => this.host.readDenseAttributes(messages),
    };
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(size, 1 << 20)));
    const cells = Math.min(CELLS.least + CELLS.perByte * capacity, CELLS.most);
    const env = { memory: memoryOf(capacity + (capacity >> BLOCK_BITS) + 4 * cells + OWN_BYTES) };
    const exports = new WebAssembly.Instance(compile(wasm), { env, host }).exports as unknown as Exports;
    if (!exports.layOut(capacity, cells))
      throw new RangeError(`Cannot reserve ${capacity} bytes of WebAssembly memory.`);
    const { buffer } = exports.memory;
    this.kernel = this.exports = exports;
    this.bytes = new Uint8Array(buffer, exports.IMAGE.value, capacity);
    this.view = new DataView(buffer, exports.IMAGE.value, capacity);
    this.states = new Uint8Array(buffer, exports.states.value, (capacity >> BLOCK_BITS) + 1);
    this.cells = new Int32Array(buffer, exports.cells.value, cells);
    this.names = new Names(buffer, exports.NAME_AREA.value);
    this.texts = Array(exports.TEXT_SLOTS.value).fill('');
  }

  /** @param budget The bytes that may be visited before the file is taken to have a cycle. */
  begin(host: HeaderHost, size: number, budget: number): void {
    this.host = host;
    this.exports.begin(size, budget);
  }

  /** A text of the file, which ends at a NUL or at the limit. A short one that came before is not decoded again. */
  text(
    start: number,
    limit: number,
    decode: (bytes: Uint8Array, start: number, limit: number) => string,
  ): string {
    const { texts } = this;
    const slot = this.exports.textSlot(start, limit);
    if (slot >= 0 && slot < texts.length) return texts[slot];
    const text = decode(this.bytes, start, limit);
    if (slot < 0) texts[~slot] = text;
    return text;
  }
}
