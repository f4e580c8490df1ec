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

/** Copies `length` bytes at `position` of a source to `target`, from index `at`. */
export type Read = (target: Uint8Array, at: number, length: number, position: number) => void;

let exports: Exports | undefined;
/** The module's memory, and a view of it that becomes empty when it grows. */
let buffer = new ArrayBuffer(0);
let memory = new Uint8Array();
/** Counts the streams that were begun. The module's memory holds the last one. */
let begun = 0;

/** A zlib stream that is read and inflated only as far as it is wanted, and further when more is. */
export class Inflation {
  readonly streamBytes: number;
  readonly size: number;
  private readonly source: { read: Read };
  private readonly position: number;
  private turn = -1;
  private loaded = 0;

  /**
   * @param position Where the stream starts in the source.
   * @param size Of the whole stream, inflated.
   */
  constructor(source: { read: Read }, position: number, streamBytes: number, size: number) {
    this.streamBytes = streamBytes;
    this.source = source;
    this.position = position;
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
    if (memory.length === 0) {
      buffer = exports.memory.buffer;
      memory = new Uint8Array(buffer);
    }
    const isNew = this.turn !== begun;
    // Whatever throws below leaves nothing to go on from.
    begun++;
    if (isNew) this.loaded = 0;

    const likely = streamBytes * (wanted / size + READ_MARGIN.share) + READ_MARGIN.bytes;
    this.load(input, likely < streamBytes ? Math.ceil(likely) : streamBytes);
    check(isNew ? exports.begin(input, streamBytes, output) : 0);
    if (this.loaded === streamBytes || exports.advance(input + this.loaded, false, output, size, wanted)) {
      this.load(input, streamBytes);
      check(exports.advance(input + streamBytes, true, output, size, wanted));
    }
    if (wanted < size) this.turn = begun;
    return new Uint8Array(buffer, output, Math.min(wanted, size));
  }

  private load(input: number, end: number): void {
    const { loaded } = this;
    if (end <= loaded) return;
    this.source.read(memory, input + loaded, end - loaded, this.position + loaded);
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
  const read: Read = (target, at, _length, position) => {
    if (position === 0) fill(target.subarray(at, at + streamBytes));
  };
  return new Inflation({ read }, 0, streamBytes, size).upTo(wanted);
}
