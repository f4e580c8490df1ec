// Chunked layouts of version 4 and 5, with their five kinds of index (HDF5 format, sections IV.A.2.i and VII).

import { readShape } from '../dataspace.js';
import type { Messages } from '../header.js';
import { findMessage } from '../header.js';
import type { FileImage } from '../image.js';
import { DATASPACE } from '../keys.js';
import { type Chunk, type Chunking, type Grid, gridOf } from '../layout.js';
import { damaged, Unsupported } from '../types.js';
import { openExtensibleArray, openFixedArray } from './arrays.js';
import { walkRecords } from './btree.js';

const SINGLE = 1;
const IMPLICIT = 2;
const FIXED_ARRAY = 3;
// 4 is the extensible array.
const BTREE = 5;
/** Of each index's parameters, which its own header repeats. */
const PARAMETER_BYTES = [0, 0, 0, 1, 5, 6];
const EDGES_ARE_UNFILTERED = 1;
const SINGLE_IS_FILTERED = 2;
const ALL_FILTERS = -1;

type Stored = Omit<Chunk, 'row' | 'column'>;
/** Finds a chunk by its place on the grid of chunks. */
type Lookup = (down: number, across: number) => Stored | undefined;

/** An entry is an address and, if the dataset has filters, the stored size and the filter mask. */
function readEntry(
  image: FileImage,
  at: number | undefined,
  size: number,
  chunkBytes: number,
): Stored | undefined {
  if (at === undefined) return undefined;
  const sizeBytes = size - image.offsetSize - 4;
  if (size !== image.offsetSize && sizeBytes < 1) throw damaged('a chunk index is malformed');
  const address = image.offset(at);
  if (address === Number.POSITIVE_INFINITY) return undefined;
  if (sizeBytes < 1) return { address, storedSize: chunkBytes, skippedFilters: 0 };
  return {
    address,
    storedSize: image.varying(at + image.offsetSize, sizeBytes),
    skippedFilters: image.u32(at + size - 4),
  };
}

function treeLookup(image: FileImage, address: number, rank: number, chunkBytes: number): Lookup {
  const entries = new Map<string, Stored | undefined>();
  walkRecords(image, address, image.offsetSize + 8 * rank, (at, size) => {
    const placeAt = at + size - 8 * rank;
    const place = `${image.uint(placeAt, 8)} ${rank > 1 ? image.uint(placeAt + 8, 8) : 0}`;
    entries.set(place, readEntry(image, at, placeAt - at, chunkBytes));
  });
  return (down, across) => entries.get(`${down} ${across}`);
}

/** Chunks are numbered over the greatest shape, and an unlimited axis counts slowest. */
function numbering(
  image: FileImage,
  messages: Messages,
  { chunk }: Grid,
): (down: number, across: number) => number {
  const space = findMessage(image, messages, DATASPACE) as { at: number; size: number };
  const [rows, columns = 1] = readShape(image, space.at, space.size, true);
  if (Number.isFinite(columns)) return (down, across) => down * Math.ceil(columns / chunk[1]) + across;
  if (!Number.isFinite(rows)) throw damaged('chunks do not match their dataset');
  return (down, across) => across * Math.ceil(rows / chunk[0]) + down;
}

function findOnGrid(
  { shape, chunk }: Grid,
  lookup: Lookup,
  flags: number,
  first: number,
  last: number,
): Chunk[] {
  const chunks: Chunk[] = [];
  for (let row = first - (first % chunk[0]); row <= last; row += chunk[0]) {
    for (let column = 0; column < shape[1]; column += chunk[1]) {
      const stored = lookup(row / chunk[0], column / chunk[1]);
      if (!stored) continue;
      const isBare =
        flags & EDGES_ARE_UNFILTERED && (row + chunk[0] > shape[0] || column + chunk[1] > shape[1]);
      const { address, storedSize } = stored;
      chunks.push({
        address,
        storedSize,
        skippedFilters: isBare ? ALL_FILTERS : stored.skippedFilters,
        row,
        column,
      });
    }
  }
  return chunks;
}

export function readChunking(
  image: FileImage,
  messages: Messages,
  { at, size }: { at: number; size: number },
  shape: number[],
  elementSize: number,
): Chunking {
  const [flags, axes, extentBytes] = image.bytes.subarray(at + 2, at + 5);
  const kindAt = at + 5 + axes * extentBytes;
  const kind = image.bytes[kindAt];
  if (!(kindAt < at + size) || extentBytes > 8) throw damaged('a data layout is cut short');
  if (kind < SINGLE || kind > BTREE) throw new Unsupported('another chunk index');
  const hasEntry = kind === SINGLE && flags & SINGLE_IS_FILTERED;
  const addressAt = kindAt + 1 + (hasEntry ? image.lengthSize + 4 : PARAMETER_BYTES[kind]);
  if (addressAt + image.offsetSize > at + size) throw damaged('a data layout is cut short');
  const address = image.offset(addressAt);
  const extents = Array.from({ length: axes }, (_, axis) =>
    image.varying(at + 5 + axis * extentBytes, extentBytes),
  );
  const grid = gridOf(shape, extents, elementSize);
  const chunkBytes = grid.chunk[0] * grid.chunk[1] * elementSize;

  function openIndex(): Lookup {
    if (address === Number.POSITIVE_INFINITY) return () => undefined;
    if (kind === BTREE) return treeLookup(image, address, shape.length, chunkBytes);
    if (kind === SINGLE) {
      if (grid.chunk[0] < grid.shape[0] || grid.chunk[1] < grid.shape[1])
        throw damaged('chunks do not match their dataset');
      const storedSize = hasEntry ? image.length(kindAt + 1) : chunkBytes;
      return () => ({ address, storedSize, skippedFilters: hasEntry ? image.u32(addressAt - 4) : 0 });
    }
    const indexOf = numbering(image, messages, grid);
    if (kind === IMPLICIT) {
      return (down, across) => {
        const start = address + indexOf(down, across) * chunkBytes;
        image.checkRange(start, chunkBytes, 'a chunk');
        return { address: start, storedSize: chunkBytes, skippedFilters: 0 };
      };
    }
    const { entryAt, entrySize } = (kind === FIXED_ARRAY ? openFixedArray : openExtensibleArray)(
      image,
      address,
    );
    return (down, across) => readEntry(image, entryAt(indexOf(down, across)), entrySize, chunkBytes);
  }

  let lookup: Lookup | undefined;
  const find: Chunking['find'] = (first, last) => {
    lookup ??= openIndex();
    return findOnGrid(grid, lookup, flags, first, last);
  };
  return { shape: grid.shape, chunk: grid.chunk, elementSize, find };
}
