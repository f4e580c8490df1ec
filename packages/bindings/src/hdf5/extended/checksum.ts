// The checksum of the newer metadata: Bob Jenkins's lookup3 hash, `hashlittle` (HDF5 format, section I.A).

import type { FileImage } from '../image.js';
import { damaged } from '../types.js';

export const CHECKSUM_BYTES = 4;

const lastWords = new DataView(new ArrayBuffer(12));

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

export function lookup3(view: DataView, start: number, length: number): number {
  let a = (0xdeadbeef + length) | 0;
  let b = a;
  let c = a;
  let at = start;
  const end = start + length;
  for (; end - at > 12; at += 12) {
    a = (a + view.getInt32(at, true)) | 0;
    b = (b + view.getInt32(at + 4, true)) | 0;
    c = (c + view.getInt32(at + 8, true)) | 0;
    a = (a - c) ^ rotate(c, 4);
    c = (c + b) | 0;
    b = (b - a) ^ rotate(a, 6);
    a = (a + c) | 0;
    c = (c - b) ^ rotate(b, 8);
    b = (b + a) | 0;
    a = (a - c) ^ rotate(c, 16);
    c = (c + b) | 0;
    b = (b - a) ^ rotate(a, 19);
    a = (a + c) | 0;
    c = (c - b) ^ rotate(b, 4);
    b = (b + a) | 0;
  }
  for (let i = 0; i < 12; i++) lastWords.setUint8(i, at + i < end ? view.getUint8(at + i) : 0);
  a = (a + lastWords.getInt32(0, true)) | 0;
  b = (b + lastWords.getInt32(4, true)) | 0;
  c = (c + lastWords.getInt32(8, true)) | 0;
  c = ((c ^ b) - rotate(b, 14)) | 0;
  a = ((a ^ c) - rotate(c, 11)) | 0;
  b = ((b ^ a) - rotate(a, 25)) | 0;
  c = ((c ^ b) - rotate(b, 16)) | 0;
  a = ((a ^ c) - rotate(c, 4)) | 0;
  b = ((b ^ a) - rotate(a, 14)) | 0;
  return ((c ^ b) - rotate(b, 24)) >>> 0;
}

/**
 * Loads a structure of `length` bytes and verifies it, once for each file.
 * @param checksumAt From the structure's start. By default the checksum follows; one inside counts as zeros.
 */
export function needVerified(
  image: FileImage,
  start: number,
  length: number,
  signature: string,
  what: string,
  checksumAt = length,
): void {
  image.verified ??= new Map();
  if (image.verified.get(start) === length) return;
  image.need(start, Math.max(length, checksumAt + CHECKSUM_BYTES), what);
  if (!image.spells(start, signature)) throw damaged(`${what} lacks its signature`);
  const stated = image.u32(start + checksumAt);
  image.view.setUint32(start + checksumAt, 0);
  const actual = lookup3(image.view, start, length);
  image.view.setUint32(start + checksumAt, stated, true);
  if (actual !== stated) throw damaged(`${what} fails its checksum`);
  image.verified.set(start, length);
}
