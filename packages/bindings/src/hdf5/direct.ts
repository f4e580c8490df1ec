// A read-only reader for the part of HDF5 that radars and netCDF write. What nearly all ODIM files need is in
// this folder, and the rest in extended/, which loads on demand. Anything else raises Unsupported.
// Section numbers in this folder are those of the HDF5 File Format Specification, version 3.0.

import { SunhitError } from '@sunhit/analysis';
import { onDemand } from '../io/pending.js';
import type { ByteSource } from '../io/source.js';
import { FileImage } from './image.js';
import { DirectObject } from './object.js';
import { type H5File, Unsupported } from './types.js';

const SIGNATURE = '\x89HDF\r\n\x1a\n';
const SUPERBLOCK_SIZE = 100;

/** The structures of HDF5 1.8 and later, and the rarer filters. Most ODIM files need none of them. */
export const extended = onDemand(() => import('./extended/index.js'));

function cutOff(fault: string): SunhitError {
  return new SunhitError('damaged-file', `cut off: ${fault}`);
}

/** Section II.A. Returns the size that the file should have. */
function readSuperblock(image: FileImage): number {
  const { bytes, source } = image;
  image.need(0, Math.min(SUPERBLOCK_SIZE, source.size), 'the superblock');
  const signature = source.size < SIGNATURE.length ? SIGNATURE.slice(0, source.size) : SIGNATURE;
  if (!image.spells(0, signature)) throw new SunhitError('not-radar-data', 'not HDF5');
  if (source.size < SUPERBLOCK_SIZE) throw cutOff(`only ${source.size} bytes`);
  const version = bytes[8];
  image.offsetSize = bytes[version < 2 ? 13 : 9];
  image.lengthSize = bytes[version < 2 ? 14 : 10];
  const { offsetSize, lengthSize } = image;
  if (version > 3 || (offsetSize !== 4 && offsetSize !== 8) || (lengthSize !== 4 && lengthSize !== 8)) {
    throw new Unsupported('an unusual superblock');
  }
  image.kernel.setSizes(offsetSize, lengthSize);
  const addresses = version === 0 ? 24 : version === 1 ? 28 : 12;
  image.root = image.offset(addresses + (version < 2 ? 4 * offsetSize + lengthSize : 3 * offsetSize));
  // Behind a user block, the end's address counts from the file's start, and all others from the base.
  return image.offset(addresses + 2 * offsetSize) - image.offset(addresses);
}

/**
 * @param source Starts with the superblock.
 * @param mayBeCutOff Opens a file that ends early too, if its root group is there; see `H5File.cutOff`.
 */
export function openDirect(source: ByteSource, mayBeCutOff = false): H5File & { root: DirectObject } {
  const image = new FileImage(source, extended);
  let fault: SunhitError | undefined;
  try {
    const size = readSuperblock(image);
    if (size > source.size)
      fault = cutOff(`${source.size} of ${Number.isFinite(size) ? size : 'more'} bytes`);
    if (fault && !mayBeCutOff) throw fault;
    return { root: new DirectObject(image, image.root), cutOff: fault, close: () => image.release() };
  } catch (error) {
    image.release();
    throw fault && error instanceof SunhitError ? fault : error;
  }
}
