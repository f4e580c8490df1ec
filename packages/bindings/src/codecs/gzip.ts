// The members of a gzip file (RFC 1952).

import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { crc32, inflateRaw } from './deflate.js';
import { decoderOf, everyStream, type Input, littleEndian } from './input.js';
import { startsGzip } from './signatures.js';

const DEFLATE = 8;
const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

async function skipHeader(input: Input): Promise<void> {
  let crc = 0;
  const take = async (count: number): Promise<Uint8Array> => {
    const bytes = await input.take(count);
    crc = crc32(bytes, crc);
    return bytes;
  };
  const skipText = async (): Promise<void> => {
    for (let end = -1; end < 0; ) {
      const bytes = await input.peek();
      end = bytes.indexOf(0);
      await take(end < 0 ? Math.max(bytes.length, 1) : end + 1);
    }
  };
  const [, , method, flags] = await take(10);
  if (method !== DEFLATE || flags & FLAGS.reserved) throw input.damaged('its header is malformed');
  if (flags & FLAGS.extra) await take(littleEndian(await take(2)));
  if (flags & FLAGS.name) await skipText();
  if (flags & FLAGS.comment) await skipText();
  if (flags & FLAGS.headerCrc && littleEndian(await input.take(2)) !== (crc & 0xffff))
    throw input.damaged('its header fails its checksum');
}

async function* decodeMember(input: Input): Bytes {
  await skipHeader(input);
  let [crc, size] = [0, 0];
  for await (const piece of inflateRaw(input)) {
    crc = crc32(piece, crc);
    size += piece.length;
    yield piece;
  }
  const trailer = await input.take(8);
  if (littleEndian(trailer.subarray(0, 4)) !== crc) throw input.damaged('it fails its checksum');
  if (littleEndian(trailer.subarray(4)) !== size % 2 ** 32) throw input.damaged('it has not its stated size');
}

export const decodeGzip: Decoder = decoderOf(
  'gzip',
  (input) => everyStream(input, startsGzip, () => decodeMember(input)),
  { recycles: true },
);
