// Fixed and extensible arrays, which list the chunks of a dataset (HDF5 format, sections VII.C and D).

import type { FileImage } from '../image.js';
import { damaged, Unsupported } from '../types.js';
import { CHECKSUM_BYTES, needVerified } from './checksum.js';

const WHAT = 'a chunk index';

export interface EntryArray {
  entrySize: number;
  /** Loads an entry and returns its place; undefined if it was never written. */
  entryAt(index: number): number | undefined;
}

export function openFixedArray(image: FileImage, address: number): EntryArray {
  const { bytes, offsetSize, lengthSize } = image;
  needVerified(image, address, 8 + lengthSize + offsetSize, 'FAHD', WHAT);
  const entrySize = bytes[address + 6];
  const pageEntries = 2 ** bytes[address + 7];
  const count = image.length(address + 8);
  const block = image.offset(address + 8 + lengthSize);
  const body = block + 6 + offsetSize;
  const entryAt = (index: number): number | undefined => {
    if (index >= count) throw damaged(`a chunk is missing from ${WHAT}`);
    if (block === Number.POSITIVE_INFINITY) return undefined;
    if (count <= pageEntries) {
      needVerified(image, block, body + count * entrySize - block, 'FADB', WHAT);
      return body + index * entrySize;
    }
    // A long array has pages, and a bit for each that says whether it was written.
    const bitmapEnd = body + Math.ceil(count / pageEntries / 8);
    needVerified(image, block, bitmapEnd - block, 'FADB', WHAT);
    const page = Math.floor(index / pageEntries);
    if (!(bytes[body + (page >> 3)] & (0x80 >> (page & 7)))) return undefined;
    const start = bitmapEnd + CHECKSUM_BYTES + page * (pageEntries * entrySize + CHECKSUM_BYTES);
    needVerified(image, start, Math.min(pageEntries, count - page * pageEntries) * entrySize, '', WHAT);
    return start + (index % pageEntries) * entrySize;
  };
  return { entrySize, entryAt };
}

/**
 * The first entries lie in the index block, and the others in data blocks. Super block s has 2^⌊s/2⌋ of those,
 * each 2^⌈s/2⌉ times the least size. The index block points straight to the data blocks of the first super blocks.
 */
export function openExtensibleArray(image: FileImage, address: number): EntryArray {
  const { bytes, offsetSize } = image;
  const indexBlockAt = address + 12 + 6 * image.lengthSize;
  needVerified(image, address, indexBlockAt + offsetSize - address, 'EAHD', WHAT);
  const [entrySize, indexBits, ownEntries, leastEntries, leastPointers, pageBits] = bytes.subarray(
    address + 6,
    address + 12,
  );
  const superBlocks = 1 + indexBits - Math.log2(leastEntries);
  const inlined = 2 * Math.log2(leastPointers);
  if (!Number.isInteger(superBlocks) || !Number.isInteger(inlined) || inlined > superBlocks)
    throw damaged(`${WHAT} is malformed`);
  const indexBlock = image.offset(indexBlockAt);
  const entries = indexBlock + 6 + offsetSize;
  const dataPointers = entries + ownEntries * entrySize;
  const superPointers = dataPointers + 2 * (leastPointers - 1) * offsetSize;
  const blockPrefix = 6 + offsetSize + Math.ceil(indexBits / 8);

  const entryAt = (index: number): number | undefined => {
    if (indexBlock === Number.POSITIVE_INFINITY) return undefined;
    needVerified(
      image,
      indexBlock,
      superPointers + (superBlocks - inlined) * offsetSize - indexBlock,
      'EAIB',
      WHAT,
    );
    if (index < ownEntries) return entries + index * entrySize;
    const level = Math.floor(Math.log2(Math.floor((index - ownEntries) / leastEntries) + 1));
    if (!(level < superBlocks)) throw damaged(`a chunk is missing from ${WHAT}`);
    const within = index - ownEntries - (2 ** level - 1) * leastEntries;
    const blockEntries = 2 ** ((level + 1) >> 1) * leastEntries;
    if (blockEntries > 2 ** pageBits) throw new Unsupported('an extensible array with pages');
    let pointers = dataPointers;
    if (level < inlined) {
      for (let lower = 0; lower < level; lower++) pointers += 2 ** (lower >> 1) * offsetSize;
    } else {
      const superBlock = image.offset(superPointers + (level - inlined) * offsetSize);
      if (superBlock === Number.POSITIVE_INFINITY) return undefined;
      needVerified(image, superBlock, blockPrefix + 2 ** (level >> 1) * offsetSize, 'EASB', WHAT);
      pointers = superBlock + blockPrefix;
    }
    const block = image.offset(pointers + Math.floor(within / blockEntries) * offsetSize);
    if (block === Number.POSITIVE_INFINITY) return undefined;
    needVerified(image, block, blockPrefix + blockEntries * entrySize, 'EADB', WHAT);
    return block + blockPrefix + (within % blockEntries) * entrySize;
  };
  return { entrySize, entryAt };
}
