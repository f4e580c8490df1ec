import { wasm } from './generated/inflate.js';
import { type Heap, instantiate, padded, reserve } from './instantiate.js';

interface Exports extends Heap {
  inflate(input: number, inputBytes: number, output: number, size: number, wanted: number): number;
}

const SLACK = 1024;
const FAULTS = [
  '',
  'is malformed',
  'ends early',
  'holds more than its stated size',
  'holds less than its stated size',
  'fails its checksum',
];

/** A zlib stream is damaged. The message completes "The stream …". */
export class InflateError extends Error {}

let exports: Exports | undefined;

/**
 * Inflates the first `wanted` bytes of a zlib stream of `size` inflated bytes. Only a stream that is
 * wanted whole has its checksum verified. `fill` writes the stream into the array it is given.
 * The result is a view that the next call overwrites.
 */
export function inflate(
  streamBytes: number,
  fill: (stream: Uint8Array) => void,
  size: number,
  wanted: number = size,
): Uint8Array {
  exports ??= instantiate<Exports>(wasm);
  const inputRoom = padded(streamBytes, SLACK);
  const input = reserve(exports, inputRoom + size + SLACK);
  const { buffer } = exports.memory;
  fill(new Uint8Array(buffer, input, streamBytes));
  const fault = exports.inflate(input, streamBytes, input + inputRoom, size, wanted);
  if (fault) throw new InflateError(FAULTS[fault]);
  return new Uint8Array(buffer, input + inputRoom, Math.min(wanted, size));
}
