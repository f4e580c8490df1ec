// Chunked storage: the assembly of rows from tiles.

import { Inflation } from '@sunhit/core-wasm';
import { viewOf } from '../io/source.js';
import { checkLimit } from '../limits.js';
import { ChunkReader } from './chunk-reader.js';
import { DEFLATE, inflateChunk, readFilters, SHUFFLE, unshuffle } from './filters.js';
import type { Messages } from './header.js';
import type { FileImage } from './image.js';
import { type Chunk, type Chunking, filledBytes } from './layout.js';
import { damaged } from './types.js';

/** At least the wanted bytes of a chunk. A shuffled one is whole, and only what is used of it gets unshuffled. */
interface Tile {
  bytes: Uint8Array;
  isShuffled: boolean;
}

/** Up to this length, a loop copies a row sooner than the view that `set` needs is made. */
const SHORT_RUN_BYTES = 96;

function copyShort(source: DataView, from: number, target: DataView, to: number, length: number): void {
  let i = 0;
  for (; i + 4 <= length; i += 4) target.setInt32(to + i, source.getInt32(from + i, true), true);
  for (; i < length; i++) target.setUint8(to + i, source.getUint8(from + i));
}

export class ChunkedStorage {
  readonly layout: Chunking;
  readonly filters: number[];
  /** Of a chunk, unpacked. */
  readonly chunkBytes: number;
  private readonly image: FileImage;
  private readonly messages: Messages;
  private readonly reader: ChunkReader;
  /** The last chunk that had to be unpacked whole for a part of its rows: it may hold all sweeps of a volume. */
  private kept: (Tile & { address: number }) | undefined = undefined;
  /** The last chunk that was inflated, which goes on if more of its rows are wanted. */
  private begun: { chunk: Chunk; inflation: Inflation } | undefined = undefined;

  constructor(image: FileImage, messages: Messages, layout: Chunking) {
    this.image = image;
    this.messages = messages;
    this.layout = layout;
    this.reader = new ChunkReader(image.source);
    this.filters = readFilters(image, messages);
    this.chunkBytes = layout.chunk[0] * layout.chunk[1] * layout.elementSize;
  }

  filtersOf(chunk: Chunk): number[] {
    return chunk.skippedFilters
      ? this.filters.filter((_, i) => !(chunk.skippedFilters & (1 << i)))
      : this.filters;
  }

  storedBytes({ address, storedSize }: Chunk): Uint8Array {
    checkLimit('inflated size', storedSize);
    return this.image.copy(address, storedSize, 'a chunk');
  }

  private inflationOf(chunk: Chunk): Inflation {
    const { image, begun } = this;
    const { address, storedSize } = chunk;
    if (begun?.chunk.address === address && begun.chunk.storedSize === storedSize) return begun.inflation;
    image.checkRange(address, storedSize, 'a chunk');
    checkLimit('inflated size', storedSize);
    this.begun = { chunk, inflation: new Inflation(this.reader, address, storedSize, this.chunkBytes) };
    return this.begun.inflation;
  }

  private unpack(chunk: Chunk, wanted: number): Tile {
    const { image, chunkBytes } = this;
    const { elementSize } = this.layout;
    const filters = this.filtersOf(chunk);
    const shuffles = filters[0] === SHUFFLE ? 1 : 0;
    const isShuffled = shuffles > 0 && elementSize > 1;
    if (filters.length === shuffles) {
      if (chunk.storedSize !== chunkBytes) throw damaged('a chunk has the wrong size');
      return { bytes: this.storedBytes(chunk), isShuffled };
    }
    if (filters.length > shuffles + 1 || filters[shuffles] !== DEFLATE)
      return {
        bytes: image.extended().undoFilters(this.storedBytes(chunk), filters, chunkBytes, elementSize),
        isShuffled: false,
      };
    return { bytes: inflateChunk(this.inflationOf(chunk), isShuffled ? chunkBytes : wanted), isShuffled };
  }

  private tileOf(chunk: Chunk, first: number, last: number, isVerified: boolean): Tile {
    if (this.kept?.address === chunk.address) return this.kept;
    const { chunk: extent, shape, elementSize } = this.layout;
    const rows = isVerified ? extent[0] : Math.min(extent[0], last + 1 - chunk.row);
    const tile = this.unpack(chunk, rows * extent[1] * elementSize);
    const isPart = first > chunk.row || last + 1 < Math.min(chunk.row + extent[0], shape[0]);
    if (tile.isShuffled && isPart)
      this.kept = { bytes: tile.bytes.slice(), isShuffled: true, address: chunk.address };
    return tile;
  }

  /** The rows `first` to `last`. They may be a view that the next read overwrites, or goes on from unless `isVerified`. */
  read(first: number, last: number, isVerified: boolean): Uint8Array {
    const { image, layout } = this;
    const { elementSize } = layout;
    const chunkRows = layout.chunk[0];
    const chunkColumns = layout.chunk[1];
    const columns = layout.shape[1];
    const rowBytes = columns * elementSize;
    const size = (last + 1 - first) * rowBytes;
    const chunks = layout.find(first, last);
    const places =
      (Math.floor(last / chunkRows) - Math.floor(first / chunkRows) + 1) * Math.ceil(columns / chunkColumns);
    if (chunks.length > 1 && image.source.expect)
      for (const { address, storedSize } of chunks) image.expect(address, storedSize);

    let bytes = chunks.length < places ? filledBytes(image, this.messages, size, elementSize) : undefined;
    let target: DataView | undefined;
    for (let i = 0; i < chunks.length; i++) {
      const chunk = chunks[i];
      if (chunks.length > 1) this.reader.prepare(chunks, i);
      const tile = this.tileOf(chunk, first, last, isVerified);
      const top = Math.max(first, chunk.row);
      const rows = Math.min(last + 1, chunk.row + chunkRows) - top;
      let from = (top - chunk.row) * chunkColumns;
      const isFullWidth = chunkColumns === columns;
      if (places === 1 && isFullWidth && !tile.isShuffled)
        return tile.bytes.subarray(from * elementSize, from * elementSize + size);
      bytes ??= new Uint8Array(size);
      // The rows of a tile of full width are one run.
      const run = isFullWidth
        ? rows * rowBytes
        : Math.min(chunkColumns, columns - chunk.column) * elementSize;
      let to = (top - first) * rowBytes + chunk.column * elementSize;
      target ??= viewOf(bytes);
      const short = run <= SHORT_RUN_BYTES && viewOf(tile.bytes);
      for (let runs = isFullWidth ? 1 : rows; runs > 0; runs--, from += chunkColumns, to += rowBytes) {
        if (tile.isShuffled) unshuffle(tile.bytes, elementSize, from, bytes, to, run);
        else if (short) copyShort(short, from * elementSize, target, to, run);
        else bytes.set(tile.bytes.subarray(from * elementSize, from * elementSize + run), to);
      }
    }
    return bytes as Uint8Array;
  }
}
