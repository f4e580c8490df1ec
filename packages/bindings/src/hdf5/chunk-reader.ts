import type { ByteSource } from '../io/source.js';
import type { Chunk } from './layout.js';

/** Chunks that lie up to this far apart are read in one piece: between them may be a node of their index. */
const GAP_BYTES = 4096;
/** Longer chunks are worth reads of their own, which can stop at the rows that are wanted. */
const SMALL_CHUNK_BYTES = 8192;

const run = new Uint8Array(1 << 16);
/** The reader whose bytes are in `run`. */
let owner: ChunkReader | undefined;

/** Reads small chunks together with those after them. Some writers cut a sweep into hundreds, of a few bytes each. */
export class ChunkReader {
  private readonly source: ByteSource;
  private start = 0;
  private end = 0;

  constructor(source: ByteSource) {
    this.source = source;
  }

  /** Announces that the chunks from `first` on will be read in their order. */
  prepare(chunks: readonly Chunk[], first: number): void {
    const { source } = this;
    const { address: start, storedSize } = chunks[first];
    // A remote source has its own idea of what to fetch.
    if (source.isRemote || this.holds(start, storedSize)) return;
    const limit = Math.min(start + run.length, source.size);
    let end = start;
    let next = first;
    for (; next < chunks.length; next++) {
      const { address, storedSize: size } = chunks[next];
      if (address < end || address > end + GAP_BYTES || size > SMALL_CHUNK_BYTES || address + size > limit)
        break;
      end = address + size;
    }
    if (next - first < 2) return;
    owner = undefined;
    source.read(run, 0, end - start, start);
    [owner, this.start, this.end] = [this, start, end];
  }

  read(target: Uint8Array, at: number, length: number, position: number): void {
    const from = position - this.start;
    if (this.holds(position, length)) target.set(run.subarray(from, from + length), at);
    else this.source.read(target, at, length, position);
  }

  private holds(position: number, length: number): boolean {
    return owner === this && position >= this.start && position + length <= this.end;
  }
}
