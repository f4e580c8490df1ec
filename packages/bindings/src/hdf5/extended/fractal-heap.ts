// Fractal heaps, which hold the links of large groups and the attributes of objects with many (HDF5 format, section III.G).

import { type FileImage, signature } from '../image.js';
import { damaged, Unsupported } from '../types.js';
import { bytesFor, walkRecords } from './btree.js';
import { needVerified } from './checksum.js';

const WHAT = 'a fractal heap';
const MANAGED = 0;
const HUGE = 1;
const BLOCKS_HAVE_CHECKSUMS = 2;

export interface HeapObject {
  at: number;
  size: number;
}

/** Returns a function that finds the object of a heap ID, given the ID's place. */
export function openHeap(image: FileImage, address: number): (idAt: number) => HeapObject {
  const { offsetSize, lengthSize } = image;
  image.needSigned(address, 14, signature('FRHP'), WHAT);
  if (image.u16(address + 7) > 0) throw new Unsupported('a compressed fractal heap');
  const table = address + 14 + 10 * lengthSize + 2 * offsetSize;
  const rootAt = table + 6 + 2 * lengthSize;
  needVerified(image, address, rootAt + offsetSize + 2 - address, 'FRHP', WHAT);
  const idBytes = image.u16(address + 5) - 1;
  const width = image.u16(table);
  const firstSize = image.length(table + 2);
  const greatestDirect = image.length(table + 2 + lengthSize);
  const placeBytes = Math.ceil(image.u16(table + 2 + 2 * lengthSize) / 8);
  const sizeBytes = Math.min(bytesFor(greatestDirect - 1), bytesFor(image.u32(address + 10)));
  const blockPrefix = 5 + offsetSize + placeBytes;
  if (
    width === 0 ||
    !(firstSize > blockPrefix && firstSize <= greatestDirect) ||
    placeBytes + sizeBytes > idBytes
  )
    throw damaged(`${WHAT} is malformed`);

  /** Descends the doubling table: rows of `width` blocks, whose size doubles from the third row on. */
  function managed(id: number): HeapObject {
    let place = image.varying(id, placeBytes);
    const size = image.varying(id + placeBytes, sizeBytes);
    let block = image.offset(rootAt);
    let blockSize = firstSize;
    for (let rows = image.u16(rootAt + offsetSize); rows > 0; ) {
      needVerified(image, block, blockPrefix + rows * width * offsetSize, 'FHIB', WHAT);
      let row = 0;
      for (blockSize = firstSize; place >= width * blockSize; row++) {
        place -= width * blockSize;
        if (row > 0) blockSize *= 2;
      }
      if (row >= rows) throw damaged(`an object lies outside ${WHAT}`);
      block = image.offset(block + blockPrefix + (row * width + Math.floor(place / blockSize)) * offsetSize);
      place %= blockSize;
      rows =
        blockSize > greatestDirect
          ? Math.min(row, Math.round(Math.log2(blockSize / (firstSize * width))) + 1)
          : 0;
    }
    if (place + size > blockSize) throw damaged(`an object lies outside ${WHAT}`);
    if (image.bytes[address + 9] & BLOCKS_HAVE_CHECKSUMS)
      needVerified(image, block, blockSize, 'FHDB', WHAT, blockPrefix);
    return { at: block + place, size };
  }

  let hugeObjects: Map<number, HeapObject> | undefined;
  const objectAt = (at: number): HeapObject => ({
    at: image.offset(at),
    size: image.length(at + offsetSize),
  });
  /** An ID holds the object's address and size if it has room for them, and else a key to a B-tree. */
  function huge(id: number): HeapObject | undefined {
    if (idBytes >= offsetSize + lengthSize) return objectAt(id);
    if (!hugeObjects) {
      const found = new Map<number, HeapObject>();
      walkRecords(image, image.offset(address + 14 + lengthSize), offsetSize + 2 * lengthSize, (at) =>
        found.set(image.length(at + offsetSize + lengthSize), objectAt(at)),
      );
      hugeObjects = found;
    }
    return hugeObjects.get(image.varying(id, Math.min(idBytes, 8)));
  }

  return (idAt) => {
    const kind = image.bytes[idAt] >> 4;
    // The third kind, tiny objects inside their IDs, is too small for a link or an attribute.
    const object = kind === MANAGED ? managed(idAt + 1) : kind === HUGE ? huge(idAt + 1) : undefined;
    if (!object) throw damaged(`an object is missing from ${WHAT}`);
    return object;
  };
}
