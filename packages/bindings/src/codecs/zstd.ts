// Zstandard frames, decoded by the reference library. zstddec's own wrapper cannot wait for input and does
// not look at errors, so the library's streaming functions are called here as zstd.h describes them.

import { ZSTDDecoder } from 'zstddec/stream';
import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, everyStream, type Input } from './input.js';
import { startsZstd } from './signatures.js';
import { windowTooLarge } from './window.js';

interface Libzstd {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(address: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** 0 at a frame's end, and the negative of an error's number. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const INPUT_BYTES = 1 << 17;
const PIECE_BYTES = 1 << 20;
/** A ZSTD_inBuffer or ZSTD_outBuffer: its address, size and position. */
const BUFFER_BYTES = 12;

// From zstd_errors.h. The library's limit on the window is ours.
const WINDOW_TOO_LARGE = 16;
const OUT_OF_MEMORY = 64;
const FAULTS: Record<number, string | undefined> = {
  22: 'it fails its checksum',
  32: 'it needs a dictionary that is not in the file',
};

class Loader extends ZSTDDecoder {
  library: Libzstd | undefined;

  override _init = (result: WebAssembly.WebAssemblyInstantiatedSource): void => {
    ZSTDDecoder.prototype._init(result);
    this.library = result.instance.exports as unknown as Libzstd;
  };
}

const loader = new Loader();

async function* decodeFrame(input: Input, zstd: Libzstd, context: number, buffers: number): Bytes {
  const packedAt = buffers + 2 * BUFFER_BYTES;
  const pieceAt = packedAt + INPUT_BYTES;
  for (let result = 1; result !== 0; ) {
    const packed = (await input.peek()).subarray(0, INPUT_BYTES);
    new Uint8Array(zstd.memory.buffer).set(packed, packedAt);
    new Uint32Array(zstd.memory.buffer, buffers).set([packedAt, packed.length, 0, pieceAt, PIECE_BYTES, 0]);
    result = zstd.ZSTD_decompressStream(context, buffers + BUFFER_BYTES, buffers);
    if (-result === WINDOW_TOO_LARGE || -result === OUT_OF_MEMORY) throw windowTooLarge('zstd');
    if (result < 0) throw input.damaged(FAULTS[-result] ?? 'it is malformed');
    const [, , used, , , written] = new Uint32Array(zstd.memory.buffer, buffers, 6);
    input.skip(used);
    if (written > 0) yield new Uint8Array(zstd.memory.buffer, pieceAt, written).slice();
    else if (packed.length === 0 && result > 0) throw input.cutOff();
  }
}

export const decodeZstd: Decoder = decoderOf('zstd', async function* (input) {
  await loader.init();
  const zstd = loader.library as Libzstd;
  const context = zstd.ZSTD_createDCtx();
  const buffers = zstd.malloc(2 * BUFFER_BYTES + INPUT_BYTES + PIECE_BYTES);
  try {
    if (context === 0 || buffers === 0) throw windowTooLarge('zstd');
    yield* everyStream(input, startsZstd, () => decodeFrame(input, zstd, context, buffers));
  } finally {
    zstd.free(buffers);
    zstd.ZSTD_freeDCtx(context);
  }
});
