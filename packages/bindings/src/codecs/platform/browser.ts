// DecompressionStream does not tell where a stream ended, and browsers differ on the bytes after it. So: pako.

import { Z_BUF_ERROR, Z_OK, Z_STREAM_END, Z_SYNC_FLUSH, ZStream, zlibInflate, zlibInflateInit2 } from 'pako';
import type { Bytes } from '../../io/streams.js';
import type { Input } from '../input.js';

export { crc32 } from '@sunhit/core-wasm/crc';

const PIECE_BYTES = 1 << 18;
/** zlib's way to ask for a stream without a header. */
const RAW_WINDOW_BITS = -15;

/** Inflates one raw deflate stream, and leaves the input at its end. */
export async function* inflateRaw(input: Input): Bytes {
  const stream = new ZStream();
  zlibInflateInit2(stream, RAW_WINDOW_BITS);
  for (let status: number = Z_OK; status !== Z_STREAM_END; ) {
    const packed = await input.peek();
    const output = new Uint8Array(PIECE_BYTES);
    Object.assign(stream, { input: packed, next_in: 0, avail_in: packed.length });
    Object.assign(stream, { output, next_out: 0, avail_out: output.length });
    status = zlibInflate(stream, Z_SYNC_FLUSH);
    input.skip(stream.next_in);
    if (stream.next_out > 0) yield stream.avail_out > 0 ? output.slice(0, stream.next_out) : output;
    if (status === Z_BUF_ERROR) throw input.cutOff();
    if (status !== Z_OK && status !== Z_STREAM_END) throw input.damaged(stream.msg);
  }
}
