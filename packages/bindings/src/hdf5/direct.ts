// A read-only reader for the part of HDF5 that radars write: superblock 0 or 1, symbol-table groups,
// and compact, contiguous or chunked data with deflate and shuffle. Anything else raises Unsupported.
// Section numbers in this folder are those of the HDF5 File Format Specification, version 3.0.

import { SunhitError } from '@sunhit/analysis';
import { type ByteSource, hasTarMark, readBytes } from '../io/source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { FileImage } from './image.js';
import { DirectObject } from './object.js';
import { type H5File, Unsupported } from './types.js';

const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const SUPERBLOCK_SIZE = 100;
/** A user block may come before the superblock: 512 bytes, or that doubled. */
const USER_BLOCKS = [512, 1024, 2048, 4096];

/** The bytes at a file's start that tell whether it is HDF5. */
export const HDF5_HEAD_BYTES = 4096 + SIGNATURE.length;

function hasSignature(bytes: Uint8Array, at: number, length = SIGNATURE.length): boolean {
  for (let i = 0; i < length; i++) if (bytes[at + i] !== SIGNATURE[i]) return false;
  return true;
}

/** True also of a file that is cut off within the signature. */
export function isHdf5(head: Uint8Array): boolean {
  const startsSo = head.length > 0 && hasSignature(head, 0, Math.min(head.length, SIGNATURE.length));
  // A tar's first file starts just where a user block would end.
  return startsSo || (!hasTarMark(head) && USER_BLOCKS.some((at) => hasSignature(head, at)));
}

function cutOff(fault: string): SunhitError {
  return new SunhitError('damaged-file', `cut off: ${fault}`);
}

/** Section II.A. Returns the address of the root group's header. */
function readSuperblock(image: FileImage): number {
  const { bytes, source } = image;
  image.need(0, Math.min(SUPERBLOCK_SIZE, source.size), 'the superblock');
  if (source.size < SUPERBLOCK_SIZE || !hasSignature(bytes, 0)) {
    if (!isHdf5(readBytes(source, 0, HDF5_HEAD_BYTES)))
      throw new SunhitError('not-radar-data', 'not an HDF5 file');
    throw source.size < SUPERBLOCK_SIZE
      ? cutOff(`only ${source.size} bytes`)
      : new Unsupported('a user block');
  }
  const version = bytes[8];
  image.offsetSize = bytes[version < 2 ? 13 : 9];
  image.lengthSize = bytes[version < 2 ? 14 : 10];
  const { offsetSize, lengthSize } = image;
  if (version > 3 || (offsetSize !== 4 && offsetSize !== 8) || (lengthSize !== 4 && lengthSize !== 8)) {
    throw new Unsupported('an unusual superblock');
  }
  const addresses = version === 0 ? 24 : version === 1 ? 28 : 12;
  const end = image.offset(addresses + 2 * offsetSize);
  if (end > source.size) throw cutOff(`${source.size} of ${Number.isFinite(end) ? end : 'more'} bytes`);
  if (version > 1 || image.offset(addresses) !== 0) throw new Unsupported('a newer superblock');
  return image.offset(addresses + 4 * offsetSize + lengthSize);
}

export function openDirect(source: ByteSource): H5File {
  if (source.size === 0) throw new SunhitError('damaged-file', 'the file is empty');
  if (source.size > LIMITS['file size']) {
    // Archives may be far larger, so say first that this is not HDF5 at all.
    if (!isHdf5(readBytes(source, 0, HDF5_HEAD_BYTES)))
      throw new SunhitError('not-radar-data', 'not an HDF5 file');
    checkLimit('file size', source.size);
  }
  const image = new FileImage(source);
  try {
    return { root: new DirectObject(image, readSuperblock(image)), close: () => image.release() };
  } catch (error) {
    image.release();
    throw error;
  }
}
