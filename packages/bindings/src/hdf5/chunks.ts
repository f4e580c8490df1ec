// Chunked storage: the filter pipeline (HDF5 format, section IV.A.2.l) and the assembly of rows from tiles.

import { InflateError, inflate } from '@sunhit/core-wasm';
import { checkLimit } from '../limits.js';
import { messageSize } from './attributes.js';
import { walkTree } from './btree.js';
import type { FileImage } from './image.js';
import { damaged, Unsupported } from './types.js';

const DEFLATE = 1;
const SHUFFLE = 2;
/** Stored size, filter mask, and three offsets of eight bytes. */
const KEY_SIZE = 32;
/** The share of a stream that is read beyond the share wanted, since echoes are not spread evenly. */
const READ_MARGIN = 0.25;

export interface Chunking {
  tree: number;
  rows: number;
  columns: number;
  chunkRows: number;
  chunkColumns: number;
  elementSize: number;
  /** In the order in which they were applied. */
  filters: number[];
}

interface Chunk {
  address: number;
  storedSize: number;
  skippedFilters: number;
  row: number;
  column: number;
}

export function readFilters(image: FileImage, at: number | undefined): number[] {
  if (at === undefined) return [];
  const end = at + messageSize(image, at);
  const isFirstVersion = image.bytes[at] === 1;
  const filters: number[] = [];
  for (let next = at + (isFirstVersion ? 8 : 2); filters.length < image.bytes[at + 1]; ) {
    if (next + 6 > end) throw damaged('a filter pipeline is cut short');
    const filter = image.u16(next);
    const isInOrder =
      filters.length === 0 || (filters.length === 1 && filters[0] === SHUFFLE && filter === DEFLATE);
    if ((filter !== DEFLATE && filter !== SHUFFLE) || !isInOrder) throw new Unsupported(`filter ${filter}`);
    filters.push(filter);
    const values = image.u16(next + (isFirstVersion ? 6 : 4));
    next += isFirstVersion ? 8 + image.u16(next + 2) + 4 * (values + (values & 1)) : 6 + 4 * values;
  }
  return filters;
}

function unshuffle(planes: Uint8Array, elementSize: number): Uint8Array {
  const bytes = new Uint8Array(planes.length);
  for (let byte = 0, from = 0; byte < elementSize; byte++) {
    for (let to = byte; to < bytes.length; to += elementSize) bytes[to] = planes[from++];
  }
  return bytes;
}

/** Reads only as much of the stream as the wanted bytes are likely to take, and all of it if that was too little. */
function inflateChunk(
  storedSize: number,
  fill: (stream: Uint8Array) => void,
  size: number,
  wanted: number,
): Uint8Array {
  const likely = Math.ceil(storedSize * (wanted / size + READ_MARGIN));
  for (let streamSize = Math.min(likely, storedSize); ; streamSize = storedSize) {
    try {
      return inflate(streamSize, fill, size, wanted);
    } catch (error) {
      if (!(error instanceof InflateError)) throw error;
      if (streamSize === storedSize) throw damaged(`a compressed chunk ${error.message}`);
    }
  }
}

/** At least the first `wanted` bytes of a chunk. */
function readChunk(image: FileImage, layout: Chunking, chunk: Chunk, wanted: number): Uint8Array {
  const { address, storedSize } = chunk;
  const size = layout.chunkRows * layout.chunkColumns * layout.elementSize;
  const applied = layout.filters.filter((_, i) => !(chunk.skippedFilters & (1 << i)));
  const isShuffled = applied.includes(SHUFFLE) && layout.elementSize > 1;
  const fill = (target: Uint8Array): void => image.source.read(target, 0, target.length, address);
  image.checkRange(address, storedSize, 'a chunk');
  checkLimit('inflated size', storedSize);
  let bytes: Uint8Array;
  if (applied.includes(DEFLATE)) {
    bytes = inflateChunk(storedSize, fill, size, isShuffled ? size : wanted);
  } else {
    if (storedSize !== size) throw damaged('a chunk has the wrong size');
    bytes = new Uint8Array(size);
    fill(bytes);
  }
  return isShuffled ? unshuffle(bytes, layout.elementSize) : bytes;
}

/** The chunks that hold the rows `first` to `last`, row by row. */
function findChunks(image: FileImage, layout: Chunking, first: number, last: number): Chunk[] {
  const { chunkRows, chunkColumns } = layout;
  const firstBand = Math.floor(first / chunkRows);
  const across = Math.ceil(layout.columns / chunkColumns);
  const chunks: Chunk[] = [];
  walkTree(image, layout.tree, KEY_SIZE, (address, keyAt) => {
    const row = image.uint(keyAt + 8, 8);
    const column = image.uint(keyAt + 16, 8);
    if (row % chunkRows !== 0 || column % chunkColumns !== 0) throw damaged('a chunk is off the grid');
    if (row + chunkRows <= first || row > last || column >= layout.columns) return;
    const place = (row / chunkRows - firstBand) * across + column / chunkColumns;
    if (place < chunks.length) throw damaged('chunks are out of order');
    if (place > chunks.length) throw new Unsupported('chunks that were never written');
    chunks.push({ address, storedSize: image.u32(keyAt), skippedFilters: image.u32(keyAt + 4), row, column });
  });
  const bands = Math.floor(last / chunkRows) - firstBand + 1;
  if (chunks.length < bands * across) throw new Unsupported('chunks that were never written');
  return chunks;
}

/** Whole rows up to `last`, from the start of the chunks that hold `first`. */
export function readChunkedRows(
  image: FileImage,
  layout: Chunking,
  first: number,
  last: number,
): { firstRow: number; bytes: Uint8Array } {
  const { chunkRows, chunkColumns, columns, elementSize } = layout;
  const chunks = findChunks(image, layout, first, last);
  const firstRow = chunks[0].row;
  const rowBytes = columns * elementSize;
  const tileRowBytes = chunkColumns * elementSize;
  const size = (last + 1 - firstRow) * rowBytes;
  const rowsOf = ({ row }: Chunk): number => Math.min(chunkRows, last + 1 - row);
  // A chunk may reach past the dataset's end, and its checksum covers that part too.
  const read = (chunk: Chunk): Uint8Array =>
    readChunk(image, layout, chunk, (last === layout.rows - 1 ? chunkRows : rowsOf(chunk)) * tileRowBytes);
  if (chunks.length === 1 && chunkColumns === columns)
    return { firstRow, bytes: read(chunks[0]).subarray(0, size) };

  const bytes = new Uint8Array(size);
  for (const chunk of chunks) {
    const tile = read(chunk);
    const width = Math.min(chunkColumns, columns - chunk.column) * elementSize;
    const corner = (chunk.row - firstRow) * rowBytes + chunk.column * elementSize;
    for (let row = 0, rows = rowsOf(chunk); row < rows; row++) {
      bytes.set(tile.subarray(row * tileRowBytes, row * tileRowBytes + width), corner + row * rowBytes);
    }
  }
  return { firstRow, bytes };
}
