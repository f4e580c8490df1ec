import { constants, crc32, deflateRawSync, gzipSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeDeflate } from '../src/codecs/deflate.js';
import * as browser from '../src/codecs/platform/browser.js';
import { PIECE_BYTES } from '../src/io/pieces.js';
import { drain, inPieces, mixedBytes, mutated, seeded, unpack } from './packing.js';

const MIXED = mixedBytes(3 * PIECE_BYTES);
const { Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE, Z_SYNC_FLUSH } = constants;
const WAYS = [
  { level: 0 },
  { level: 1, memLevel: 1 },
  { level: 9 },
  ...[Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE].map((strategy) => ({ strategy })),
];
const inflated = (packed, pieceSize?) => drain(decodeDeflate(inPieces(packed, pieceSize)));

test('gives what zlib packed in any way, wherever its input and its output are divided', async () => {
  const nearPieces = fc.tuple(fc.integer({ min: 1, max: 2 }), fc.integer({ min: -2, max: 260 }));
  const sizes = fc.oneof(
    fc.nat(3000),
    nearPieces.map(([pieces, more]) => pieces * PIECE_BYTES + more),
  );
  const divisions = fc.integer({ min: 200, max: 300_000 });
  const property = fc.asyncProperty(
    sizes,
    fc.constantFrom(...WAYS),
    divisions,
    fc.boolean(),
    async (size, way, pieceSize, isRun) => {
      const bytes = isRun ? Buffer.alloc(size, 'abc') : MIXED.subarray(0, size);
      const result = await inflated(
        Buffer.concat([deflateRawSync(bytes, way), MIXED.subarray(0, size % 40)]),
        pieceSize,
      );
      expect(result.error).toBeNull();
      expect(result.bytes.equals(bytes)).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test.each(WAYS)(
  'a stream that is cut anywhere gives what zlib gives, but for two bytes at most: %o',
  async (way) => {
    const bytes = MIXED.subarray(0, 1500);
    const packed = deflateRawSync(bytes, way);
    for (let size = 0; size < packed.length; size++) {
      const cut = packed.subarray(0, size);
      const result = await inflated(cut, 97);
      expect(result.error?.message, `${size}`).toMatch(/^cut off/);
      expect(result.bytes.equals(bytes.subarray(0, result.bytes.length)), `${size}`).toBe(true);
      const theirs = inflateRawSync(cut, { finishFlush: Z_SYNC_FLUSH });
      expect(theirs.length - result.bytes.length, `${size}`).toBeLessThanOrEqual(2);
    }
  },
);

test('a mutated stream is refused unless zlib reads the same from it', async () => {
  const random = seeded(3);
  let refused = 0;
  for (let round = 0; round < 1200; round++) {
    const packed = mutated(deflateRawSync(MIXED.subarray(0, 3000), WAYS[round % WAYS.length]), random);
    const { bytes, error } = await inflated(packed, 500);
    if (error) refused++;
    else expect(bytes.equals(inflateRawSync(packed)), `${round}`).toBe(true);
  }
  expect(refused).toBeGreaterThan(200);
});

test.each([50, 8, 1])(
  'what comes before %i damaged bytes is given, and the damage is named',
  async (count) => {
    const sound = deflateRawSync(MIXED.subarray(0, 5000), { finishFlush: Z_SYNC_FLUSH });
    const { bytes, error } = await inflated(Buffer.concat([sound, Buffer.alloc(count, 7)]));
    expect(error.message).toBe('damaged deflate data: it is malformed');
    expect(bytes.equals(MIXED.subarray(0, 5000))).toBe(true);
  },
);

test('the next member of a gzip file is found wherever the last one ends', async () => {
  const parts = Array.from({ length: 80 }, (_, i) => MIXED.subarray(i, 2 * i + 980));
  for (const level of [0, 6]) {
    const file = Buffer.concat(parts.map((part) => gzipSync(part, { level })));
    for (const pieceSize of [7, 1000, 1 << 20]) {
      const { bytes, error } = await unpack(file, pieceSize);
      expect(error).toBeNull();
      expect(bytes.equals(Buffer.concat(parts))).toBe(true);
    }
  }
});

test("the checksum for browsers is zlib's", () => {
  expect(browser.crc32(MIXED, 5)).toBe(crc32(MIXED, 5));
});
