import { wasm } from './generated/inflate.js';
import { type Heap, instantiate, padded, reserve } from './instantiate.js';

interface Exports extends Heap {
  begin(input: number, inputBytes: number, output: number): number;
  advance(inputEnd: number, isWhole: boolean, output: number, size: number, wanted: number): number;
}

const SLACK = 1024;
/** What is read of a stream beyond the share that is wanted of it, since echoes are not spread evenly. */
const READ_MARGIN = { share: 0.25, bytes: 64 };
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
/** Counts the streams that were begun. The module's memory holds the last one. */
let begun = 0;

/** A zlib stream that is read and inflated only as far as it is wanted, and further when more is. */
export class Inflation {
  readonly streamBytes: number;
  readonly size: number;
  private readonly read: (target: Uint8Array, from: number) => void;
  private turn = -1;
  private loaded = 0;

  /**
   * @param read Fills an array with the stream's bytes from `from` on.
   * @param size Of the whole stream, inflated.
   */
  constructor(streamBytes: number, read: (target: Uint8Array, from: number) => void, size: number) {
    this.streamBytes = streamBytes;
    this.read = read;
    this.size = size;
  }

  /**
   * The first `wanted` bytes, as a view that the next stream overwrites. The checksum is verified only if all are
   * wanted. Fewer must not be changed, since the rest will be made from them.
   * @throws InflateError
   */
  upTo(wanted: number): Uint8Array {
    exports ??= instantiate<Exports>(wasm);
    const { streamBytes, size } = this;
    const inputRoom = padded(streamBytes, SLACK);
    const input = reserve(exports, inputRoom + size + SLACK);
    const output = input + inputRoom;
    const { buffer } = exports.memory;
    const isNew = this.turn !== begun;
    // Whatever throws below leaves nothing to go on from.
    begun++;
    if (isNew) this.loaded = 0;

    const likely = streamBytes * (wanted / size + READ_MARGIN.share) + READ_MARGIN.bytes;
    this.load(buffer, input, likely < streamBytes ? Math.ceil(likely) : streamBytes);
    check(isNew ? exports.begin(input, streamBytes, output) : 0);
    if (this.loaded === streamBytes || exports.advance(input + this.loaded, false, output, size, wanted)) {
      this.load(buffer, input, streamBytes);
      check(exports.advance(input + streamBytes, true, output, size, wanted));
    }
    if (wanted < size) this.turn = begun;
    return new Uint8Array(buffer, output, Math.min(wanted, size));
  }

  private load(buffer: ArrayBuffer, input: number, end: number): void {
    const { loaded } = this;
    if (end <= loaded) return;
    this.read(new Uint8Array(buffer, input + loaded, end - loaded), loaded);
    this.loaded = end;
  }
}

function check(fault: number): void {
  if (fault) throw new InflateError(FAULTS[fault]);
}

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
  // The first part that is asked for starts the room for the whole stream.
  const fillOnce = (part: Uint8Array, from: number): void => {
    if (from === 0) fill(new Uint8Array(part.buffer, part.byteOffset, streamBytes));
  };
  return new Inflation(streamBytes, fillOnce, size).upTo(wanted);
}
