import { constants, deflateSync } from 'node:zlib';
import { Inflation } from '@sunhit/core-wasm';
import { expect, test } from 'vitest';
import { inflateChunk } from '../src/hdf5/filters.js';

const SIZE = 100_000;
const WANTED = 100;
const counting = (length) => Uint8Array.from({ length }, (_, i) => i % 251);

function firstBytes(stream, reads = []) {
  const read = (target, at, length, from) => {
    reads.push(length);
    target.set(stream.subarray(from, from + length), at);
  };
  return inflateChunk(new Inflation({ read }, 0, stream.length, SIZE), WANTED).slice(0, WANTED);
}

test.each([
  ['more', 300 * SIZE],
  ['less', 2 * WANTED],
])('a chunk whose stored size shows that it holds %s is refused when its start is read', (fault, length) => {
  const bytes = fault === 'more' ? counting(length) : new Uint8Array(length);
  expect(() => firstBytes(deflateSync(bytes, { level: 1 }))).toThrow(`holds ${fault} than its stated size`);
});

test('a sound chunk is read if deflate made it larger, or as small as can be', () => {
  expect(firstBytes(deflateSync(counting(SIZE), { level: 0 }))).toEqual(counting(WANTED));
  expect(firstBytes(deflateSync(new Uint8Array(SIZE), { level: 9 }))).toEqual(new Uint8Array(WANTED));
});

test('of an ordinary chunk only the start is read', () => {
  const bytes = counting(SIZE).map((byte) => byte % 16);
  const stream = deflateSync(bytes, { strategy: constants.Z_HUFFMAN_ONLY });
  const reads = [];
  expect(firstBytes(stream, reads)).toEqual(bytes.slice(0, WANTED));
  expect(reads).toHaveLength(1);
  expect(reads[0]).toBeLessThan(stream.length / 3);
});
