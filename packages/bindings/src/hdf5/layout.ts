// Data layout and fill value messages (HDF5 format, sections IV.A.2.i and f).

import { walkTree } from './btree.js';
import { findMessage, type Messages } from './header.js';
import type { FileImage } from './image.js';
import { EXTERNAL_FILES, FILL_VALUE, LAYOUT, OLD_FILL_VALUE } from './keys.js';
import { damaged, refused, Unsupported } from './types.js';

const COMPACT = 0;
const CONTIGUOUS = 1;
const CHUNKED = 2;
const VIRTUAL = 3;
const NEWEST_VERSION = 5;
/** In the flags of a fill value of version 3. */
const HAS_FILL_VALUE = 0x20;

export interface Chunk {
  address: number;
  storedSize: number;
  /** The filter mask: bit i is set if the pipeline's filter i was not applied to this chunk. */
  skippedFilters: number;
  /** Of its first element. */
  row: number;
  column: number;
}

/** A list counts as one column. */
export interface Chunking {
  shape: [rows: number, columns: number];
  chunk: [rows: number, columns: number];
  elementSize: number;
  /** The chunks that were written of those that hold the rows `first` to `last`, row by row. */
  find(first: number, last: number): Chunk[];
}

export type Grid = Omit<Chunking, 'find'>;

/** @param chunk A chunk's extents as the file lists them, with the element's size last. */
export function gridOf(shape: number[], chunk: number[], elementSize: number): Grid {
  if (shape.length === 0 || chunk.length !== shape.length + 1 || chunk.includes(0))
    throw damaged('chunks do not match their dataset');
  return {
    shape: [shape[0], shape[1] ?? 1],
    chunk: [chunk[0], shape.length > 1 ? chunk[1] : 1],
    elementSize,
  };
}

/** A key of the tree is the stored size, the filter mask, and an offset of eight bytes for each axis and one more. */
function findInTree(
  image: FileImage,
  tree: number,
  rank: number,
  grid: Grid,
  first: number,
  last: number,
): Chunk[] {
  const chunkRows = grid.chunk[0];
  const chunkColumns = grid.chunk[1];
  const chunks: Chunk[] = [];
  const rowAt = (keyAt: number): number => image.uint(keyAt + 8, 8);
  const visit = (address: number, keyAt: number): void => {
    const row = rowAt(keyAt);
    const column = rank > 1 ? image.uint(keyAt + 16, 8) : 0;
    if (row % chunkRows !== 0 || column % chunkColumns !== 0) throw damaged('a chunk is off the grid');
    if (row + chunkRows <= first || row > last || column >= grid.shape[1]) return;
    const previous = chunks.at(-1);
    if (previous && (row - previous.row || column - previous.column) <= 0)
      throw damaged('chunks are out of order');
    chunks.push({ address, storedSize: image.u32(keyAt), skippedFilters: image.u32(keyAt + 4), row, column });
  };
  const isWanted = (keyAt: number, nextKeyAt: number): boolean =>
    rowAt(keyAt) <= last && (nextKeyAt === 0 || rowAt(nextKeyAt) + chunkRows > first);
  if (tree !== Number.POSITIVE_INFINITY) walkTree(image, tree, 16 + 8 * rank, visit, isWanted);
  return chunks;
}

/** The chunking, or the address of data in one piece: Infinity if that was never written. */
export function readLayout(
  image: FileImage,
  messages: Messages,
  shape: number[],
  elementSize: number,
): Chunking | number {
  if (findMessage(image, messages, EXTERNAL_FILES, false))
    throw refused('external storage (data in other files)');
  const message = findMessage(image, messages, LAYOUT);
  if (!message || message.size < 4) throw damaged('a dataset lacks its layout');
  const { at, size } = message;
  const checkEnd = (end: number): void => {
    if (!(end <= at + size)) throw damaged('a data layout is cut short');
  };
  const version = image.bytes[at];
  const isOld = version < 3;
  const kind = image.bytes[at + (isOld ? 2 : 1)];
  if (version === 0 || version > NEWEST_VERSION || kind > VIRTUAL || (isOld && kind === COMPACT))
    throw new Unsupported('another data layout');
  if (kind === VIRTUAL) throw refused('a virtual dataset');
  if (kind === COMPACT) {
    checkEnd(at + 4 + shape.reduce((bytes, extent) => bytes * extent, elementSize));
    return at + 4;
  }
  if (kind === CHUNKED && version > 3)
    return image.extended().readChunking(image, messages, message, shape, elementSize);
  const addressAt = at + (isOld ? 8 : kind === CHUNKED ? 3 : 2);
  const extentsAt = addressAt + image.offsetSize;
  checkEnd(extentsAt);
  const address = image.offset(addressAt);
  // Only all ones mean "never written"; any other address past the limit is damage.
  if (address === Number.POSITIVE_INFINITY && image.u32(extentsAt - 4) !== 0xffffffff)
    throw damaged('a dataset lies outside the file');
  if (kind === CONTIGUOUS) return address;

  const chunk: number[] = [];
  const axes = image.bytes[at + (isOld ? 1 : 2)];
  checkEnd(extentsAt + 4 * axes);
  for (let axis = 0; axis < axes; axis++) chunk.push(image.u32(extentsAt + 4 * axis));
  const grid = gridOf(shape, chunk, elementSize);
  const find: Chunking['find'] = (first, last) => findInTree(image, address, shape.length, grid, first, last);
  return { shape: grid.shape, chunk: grid.chunk, elementSize, find };
}

/** What a dataset holds where nothing was written: its fill value, or else zeros. */
export function filledBytes(
  image: FileImage,
  messages: Messages,
  size: number,
  elementSize: number,
): Uint8Array {
  const bytes = new Uint8Array(size);
  const newer = findMessage(image, messages, FILL_VALUE);
  const message = newer ?? findMessage(image, messages, OLD_FILL_VALUE);
  if (!message) return bytes;
  const { at } = message;
  const isThird = image.bytes[at] === 3;
  const isDefined = !newer || (isThird ? image.bytes[at + 1] & HAS_FILL_VALUE : image.bytes[at + 3]);
  const valueAt = at + 4 + (newer ? (isThird ? 2 : 4) : 0);
  if (!isDefined || valueAt + elementSize > at + message.size || image.u32(valueAt - 4) !== elementSize)
    return bytes;
  bytes.set(image.bytes.subarray(valueAt, valueAt + elementSize));
  for (let filled = elementSize; filled < size; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}
