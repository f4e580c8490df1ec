import { wasm } from '../generated/crc.js';
import { type Heap, instantiate, reserve } from '../instantiate.js';

interface Exports extends Heap {
  crc32(at: number, bytes: number, previous: number): number;
  crc64(at: number, bytes: number, previous: bigint): bigint;
}

/** Small enough to stay in the processor's cache between the copy and the sum. */
const STEP_BYTES = 1 << 16;

let exports: Exports | undefined;

function sum<Sum>(
  bytes: Uint8Array,
  previous: Sum,
  choose: (kernel: Exports) => (at: number, bytes: number, previous: Sum) => Sum,
): Sum {
  exports ??= instantiate<Exports>(wasm);
  const at = reserve(exports, STEP_BYTES);
  const memory = new Uint8Array(exports.memory.buffer);
  let crc = previous;
  for (let done = 0; done < bytes.length; done += STEP_BYTES) {
    const step = bytes.subarray(done, done + STEP_BYTES);
    memory.set(step, at);
    crc = choose(exports)(at, step.length, crc);
  }
  return crc;
}

/** The CRC-32 of gzip, zip and xz. `previous` is that of the bytes before these. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  return sum(bytes, previous, (kernel) => kernel.crc32) >>> 0;
}

/** The CRC-64 of xz (ECMA-182). `previous` is that of the bytes before these. */
export function crc64(bytes: Uint8Array, previous = 0n): bigint {
  return BigInt.asUintN(
    64,
    sum(bytes, previous, (kernel) => kernel.crc64),
  );
}
