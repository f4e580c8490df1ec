// A read-only reader for the part of HDF5 that radars write: superblock 0 or 1, symbol-table groups,
// and compact, contiguous or chunked data with deflate and shuffle. Anything else raises Unsupported.
// Section numbers in this folder are those of the HDF5 File Format Specification, version 3.0.

import { SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../io/source.js';
import { FileImage } from './image.js';
import { DirectObject } from './object.js';
import { type H5File, Unsupported } from './types.js';

const SUPERBLOCK_SIZE = 100;

function cutOff(fault: string): SunhitError {
  return new SunhitError('damaged-file', `cut off: ${fault}`);
}

/** Section II.A. Returns the address of the root group's header. */
function readSuperblock(image: FileImage): number {
  const { bytes, source } = image;
  image.need(0, Math.min(SUPERBLOCK_SIZE, source.size), 'the superblock');
  if (source.size < SUPERBLOCK_SIZE) throw cutOff(`only ${source.size} bytes`);
  const version = bytes[8];
  image.offsetSize = bytes[version < 2 ? 13 : 9];
  image.lengthSize = bytes[version < 2 ? 14 : 10];
  const { offsetSize, lengthSize } = image;
  if (version > 3 || (offsetSize !== 4 && offsetSize !== 8) || (lengthSize !== 4 && lengthSize !== 8)) {
    throw new Unsupported('an unusual superblock');
  }
  const addresses = version === 0 ? 24 : version === 1 ? 28 : 12;
  // Behind a user block, the end's address counts from the file's start, and all others from the base.
  const end = image.offset(addresses + 2 * offsetSize) - image.offset(addresses);
  if (end > source.size) throw cutOff(`${source.size} of ${Number.isFinite(end) ? end : 'more'} bytes`);
  if (version > 1) throw new Unsupported('a newer superblock');
  return image.offset(addresses + 4 * offsetSize + lengthSize);
}

/** The source starts with the superblock. */
export function openDirect(source: ByteSource): H5File {
  const image = new FileImage(source);
  try {
    return { root: new DirectObject(image, readSuperblock(image)), close: () => image.release() };
  } catch (error) {
    image.release();
    throw error;
  }
}
