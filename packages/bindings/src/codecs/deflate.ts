import { inflateRaw } from '#inflate';
import type { Decoder } from './codec.js';
import { decoderOf } from './input.js';

export { crc32 } from '#inflate';

/** A raw deflate stream (RFC 1951), as in a zip. It has no checksum, and bytes after its end are ignored. */
export const decodeDeflate: Decoder = decoderOf('deflate', inflateRaw);
