// Any order of shuffle, Fletcher-32 and one of deflate and LZF.

import { Inflation } from '@sunhit/core-wasm';
import { bytesSource } from '../../io/source.js';
import { checkFilter, DEFLATE, FLETCHER32, inflateChunk, LZF, SHUFFLE, unshuffle } from '../filters.js';
import { damaged, Unsupported } from '../types.js';
import { decodeLzf } from './lzf.js';

const FLETCHER_BYTES = 4;

/** Fletcher's sums run over big-endian 16-bit words, modulo 65535, and are stored little-endian. */
function withoutChecksum(bytes: Uint8Array): Uint8Array {
  const end = bytes.length - FLETCHER_BYTES;
  let low = 0;
  let high = 0;
  for (let at = 0; at < end; at += 2) {
    low = (low + (bytes[at] << 8) + (at + 1 < end ? bytes[at + 1] : 0)) % 65535;
    high = (high + low) % 65535;
  }
  const stated = (at: number): number => (bytes[at] + (bytes[at + 1] << 8)) % 65535;
  if (stated(end) !== low || stated(end + 2) !== high) throw damaged('a chunk fails its checksum');
  return bytes.subarray(0, end);
}

function unshuffled(planes: Uint8Array, elementSize: number): Uint8Array {
  // Bytes past the last whole element stay where they are.
  const bytes = planes.slice();
  unshuffle(planes, elementSize, 0, bytes, 0, planes.length - (planes.length % elementSize));
  return bytes;
}

/**
 * @param filters Those that were applied to the chunk, in that order.
 * @param size Of the chunk, unpacked.
 * @throws Unsupported for the HDF5 library's other filters; SunhitError for those that it lacks too.
 */
export function undoFilters(
  stored: Uint8Array,
  filters: number[],
  size: number,
  elementSize: number,
): Uint8Array {
  filters.forEach(checkFilter);
  const packers = filters.filter((filter) => filter !== SHUFFLE && filter !== FLETCHER32);
  if (packers.length > 1 || packers.some((filter) => filter !== DEFLATE && filter !== LZF))
    throw new Unsupported(`the filters ${packers}`);
  let bytes = stored;
  for (let i = filters.length - 1; i >= 0; i--) {
    const packed = bytes;
    const unpackedSize =
      size + FLETCHER_BYTES * filters.slice(0, i).filter((filter) => filter === FLETCHER32).length;
    if (filters[i] === SHUFFLE) bytes = unshuffled(packed, elementSize);
    else if (filters[i] === FLETCHER32) bytes = withoutChecksum(packed);
    else if (filters[i] === LZF) bytes = decodeLzf(packed, unpackedSize);
    else bytes = inflateChunk(new Inflation(bytesSource(packed), 0, packed.length, unpackedSize));
  }
  if (bytes.length !== size) throw damaged('a chunk has the wrong size');
  return bytes;
}
