import type { ByteSource } from '../io/source.js';
import { damaged } from './types.js';

/** 32 kB: a system call costs about as much as copying that. */
const BLOCK_BITS = 15;
const BLOCK = 1 << BLOCK_BITS;
/** Buffers up to this size serve the next file too. The system backs only the pages that were read into. */
const REUSED_BYTES = 16 * 2 ** 20;

interface Buffers {
  bytes: Uint8Array;
  view: DataView;
  loaded: Uint8Array;
}

let spare: Buffers | undefined;

function buffersFor(size: number): Buffers {
  const reused = spare && size <= spare.bytes.length ? spare : undefined;
  if (reused) {
    spare = undefined;
    reused.loaded.fill(0, 0, (size >> BLOCK_BITS) + 1);
    return reused;
  }
  const bytes = new Uint8Array(2 ** Math.ceil(Math.log2(size)));
  return {
    bytes,
    view: new DataView(bytes.buffer),
    loaded: new Uint8Array((bytes.length >> BLOCK_BITS) + 1),
  };
}

/**
 * A file's metadata, each byte at its own offset, read block by block as it is needed.
 * Bytes may be read only after `need` has passed them: the others are left over from earlier files.
 */
export class FileImage {
  readonly source: ByteSource;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The bytes in an address and in a length, as the superblock says. */
  offsetSize = 8;
  lengthSize = 8;
  private readonly buffers: Buffers;
  /** Bytes that may still be visited. A cycle, or a tree whose branches rejoin, uses them up. */
  private budget: number;

  constructor(source: ByteSource) {
    this.source = source;
    this.buffers = buffersFor(source.size);
    this.bytes = this.buffers.bytes;
    this.view = this.buffers.view;
    this.budget = 32 * source.size;
  }

  release(): void {
    if (this.bytes.length <= REUSED_BYTES) spare = this.buffers;
  }

  checkRange(start: number, length: number, what: string): void {
    if (!(start + length <= this.source.size)) throw damaged(`${what} lies outside the file`);
  }

  need(start: number, length: number, what: string): void {
    this.checkRange(start, length, what);
    this.budget -= length + 8;
    if (this.budget < 0) throw damaged('its structures refer to each other in a cycle');
    const { loaded } = this.buffers;
    const last = (start + length - 1) >> BLOCK_BITS;
    for (let block = start >> BLOCK_BITS; block <= last; block++) {
      if (loaded[block]) continue;
      const position = block * BLOCK;
      this.source.read(
        this.bytes,
        position,
        Math.min((last + 1) * BLOCK, this.source.size) - position,
        position,
      );
      loaded.fill(1, block, last + 1);
    }
  }

  /** `need`, for a structure that starts with a four-letter signature. */
  needSigned(start: number, length: number, signature: string, what: string): void {
    this.need(start, length, what);
    if (!this.spells(start, signature)) throw damaged(`${what} lacks its signature`);
  }

  spells(at: number, text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.bytes[at + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  u16(at: number): number {
    return this.view.getUint16(at, true);
  }

  u32(at: number): number {
    return this.view.getUint32(at, true);
  }

  /** Infinity for HDF5's "undefined", and for anything else past 4 GiB, which no file within the limits holds. */
  uint(at: number, size: number): number {
    const low = this.u32(at);
    return low === 0xffffffff || (size === 8 && this.u32(at + 4) !== 0) ? Number.POSITIVE_INFINITY : low;
  }

  offset(at: number): number {
    return this.uint(at, this.offsetSize);
  }

  length(at: number): number {
    return this.uint(at, this.lengthSize);
  }
}
