// The streams and blocks of an xz file, after "The .xz File Format" 1.2.

import { SunhitError } from '@sunhit/analysis';
import { crc32, crc64 } from '@sunhit/core-wasm/crc';
import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, everyStream, type Input, littleEndian } from './input.js';
import { decodeLzma2 } from './lzma2.js';
import { startsXz } from './signatures.js';

const LZMA2_FILTER = 0x21;
const BLOCK_FLAGS = { moreFilters: 3, packedSize: 0x40, size: 0x80 };

interface Check {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

function crcCheck(size: number, step: (bytes: Uint8Array, previous: bigint) => bigint): Check {
  let crc = 0n;
  return {
    update(bytes) {
      crc = step(bytes, crc);
    },
    digest: () => Uint8Array.from({ length: size }, (_, i) => Number((crc >> BigInt(8 * i)) & 255n)),
  };
}

/** By their number in the stream's flags. */
const CHECKS: Record<number, (() => Check | Promise<Check>) | undefined> = {
  0: () => crcCheck(0, () => 0n),
  1: () => crcCheck(4, (bytes, previous) => BigInt(crc32(bytes, Number(previous)))),
  4: () => crcCheck(8, crc64),
  10: async () => (await import('@noble/hashes/sha2')).sha256.create(),
};

function unsupported(what: string): SunhitError {
  return new SunhitError('damaged-file', `xz with ${what} cannot be read; pack the file with plain xz`);
}

/** Bytes that are followed by their CRC-32. */
async function takeChecked(input: Input, count: number): Promise<Uint8Array> {
  const bytes = await input.take(count);
  if (littleEndian(await input.take(4)) !== crc32(bytes)) throw input.damaged('a header fails its checksum');
  return bytes;
}

async function expectBytes(input: Input, expected: ArrayLike<number>, fault: string): Promise<void> {
  const bytes = await input.take(expected.length);
  if (bytes.some((byte, i) => byte !== expected[i])) throw input.damaged(fault);
}

function dictionaryBytesIn(header: Uint8Array): number {
  const flags = header[1];
  let at = 2;
  // The index repeats these sizes, and they are checked there.
  for (const size of [BLOCK_FLAGS.packedSize, BLOCK_FLAGS.size])
    if (flags & size) while (header[at++] & 0x80);
  if (flags & BLOCK_FLAGS.moreFilters || header[at] !== LZMA2_FILTER)
    throw unsupported('a delta or BCJ filter');
  const bits = header[at + 2] & 0x3f;
  return (2 + (bits & 1)) * 2 ** ((bits >> 1) + 11);
}

/** Seven bits to a byte, the lowest first. */
function multibyte(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 + (value % 0x80), ...multibyte(Math.floor(value / 0x80))];
}

function padding(size: number): number[] {
  return Array(-size & 3).fill(0);
}

/** Returns the record that the index must have for this block. */
async function* decodeBlock(input: Input, check: Check): AsyncGenerator<Uint8Array, number[]> {
  const header = await takeChecked(input, 4 * (await input.peek())[0]);
  const chunks = decodeLzma2(input, dictionaryBytesIn(header));
  let size = 0;
  let next = await chunks.next();
  for (; !next.done; next = await chunks.next()) {
    check.update(next.value);
    size += next.value.length;
    yield next.value;
  }
  const digest = check.digest();
  await expectBytes(input, [...padding(next.value), ...digest], 'it fails its checksum');
  return [...multibyte(header.length + 4 + next.value + digest.length), ...multibyte(size)];
}

async function* decodeStream(input: Input): Bytes {
  await input.take(6);
  const flags = await takeChecked(input, 2);
  const newCheck = flags[0] === 0 ? CHECKS[flags[1]] : undefined;
  if (!newCheck) throw unsupported('an unknown kind of checksum');
  // The index lists the blocks, so that none is lost unnoticed. Its CRC stands for the list, in flat memory.
  let [blocks, recordBytes, recordsCrc] = [0, 0, 0];
  for (; (await input.peek())[0] > 0; blocks++) {
    const record = yield* decodeBlock(input, await newCheck());
    recordBytes += record.length;
    recordsCrc = crc32(Uint8Array.from(record), recordsCrc);
  }
  const count = multibyte(blocks);
  const recordsAt = 1 + count.length;
  const index = await takeChecked(input, recordsAt + recordBytes + padding(recordsAt + recordBytes).length);
  const isListed = crc32(index.subarray(recordsAt, recordsAt + recordBytes)) === recordsCrc;
  if (!isListed || count.some((byte, i) => byte !== index[1 + i]))
    throw input.damaged('its index does not fit its blocks');
  const footer = await input.take(10);
  if (littleEndian(footer.subarray(0, 4)) !== crc32(footer.subarray(4)))
    throw input.damaged('its footer fails its checksum');
  await expectBytes(input, [0x59, 0x5a], 'its footer is malformed');
}

export const decodeXz: Decoder = decoderOf('xz', (input) =>
  everyStream(input, startsXz, () => decodeStream(input)),
);
