import { wasm } from '../generated/bzip2.js';
import { type Heap, instantiate, padded, reserve } from '../instantiate.js';

/** The signatures are those of assembly/bzip2.ts. */
interface Exports extends Heap {
  WORK_BYTES: WebAssembly.Global;
  decodeBlock(startBit: number, endBit: number, text: number, capacity: number, work: number): number;
  bitReached(): number;
  expand(text: number, textEnd: number, output: number, outputEnd: number): number;
  textReached(): number;
  crc(at: number, bytes: number, previous: number): number;
}

/** 900,000 symbols of 20 bits, and their codes. */
export const MAX_PACKED_BLOCK = 2_400_000;
const BYTES_PER_LEVEL = 100_000;
const MAX_TEXT = 9 * BYTES_PER_LEVEL;
/** A block of long runs holds up to 46 MB, and comes out in several pieces. */
const PIECE_BYTES = 2 << 20;
const SLACK = 1024;

const STREAM_MAGIC = 0x425a68; // "BZh"
const BLOCK_MAGIC = 0x314159265359;
const END_MAGIC = 0x177245385090;

/** A bzip2 stream is damaged. The message completes "The stream …". */
export class Bzip2Error extends Error {
  readonly isCutOff: boolean;

  constructor(fault?: string) {
    super(fault ?? 'ends early');
    this.isCutOff = fault === undefined;
  }
}

function load() {
  const kernel = instantiate<Exports>(wasm);
  const [inputRoom, textRoom] = [padded(MAX_PACKED_BLOCK, SLACK), padded(MAX_TEXT, SLACK)];
  const input = reserve(kernel, inputRoom + textRoom + kernel.WORK_BYTES.value);
  const text = input + inputRoom;
  return { kernel, memory: new Uint8Array(kernel.memory.buffer), input, text, work: text + textRoom };
}

let loaded: ReturnType<typeof load> | undefined;

export interface Bzip2Block {
  /** The bytes of input that are done with. */
  used: number;
  /** The last piece comes only if the block's checksum is right. */
  pieces: Iterable<Uint8Array>;
}

function* laterPieces(
  first: Uint8Array,
  rest: Uint8Array,
  crc: number,
  stated: number,
): Iterable<Uint8Array> {
  yield first;
  // Another stream may have used the kernel meanwhile.
  const { memory, text } = loaded as ReturnType<typeof load>;
  memory.set(rest, text);
  yield* expand(rest.length, crc, stated);
}

function expand(length: number, previousCrc: number, statedCrc: number): Iterable<Uint8Array> {
  const { kernel, memory, text, work } = loaded as ReturnType<typeof load>;
  const bytes = kernel.expand(text, text + length, work, work + PIECE_BYTES);
  const crc = kernel.crc(work, bytes, previousCrc);
  const piece = memory.slice(work, work + bytes);
  const rest = memory.slice(kernel.textReached(), text + length);
  if (rest.length > 0) return laterPieces(piece, rest, crc, statedCrc);
  if (crc !== statedCrc) throw new Bzip2Error('fails its checksum');
  return [piece];
}

/** Reads one bzip2 stream, block by block. */
export class Bzip2Stream {
  isEnded = false;
  /** Of a block's text; 0 until the stream's header is read. */
  private capacity = 0;
  /** Blocks do not end on whole bytes. */
  private usedBits = 0;
  private crc = 0;

  /**
   * Reads the next block, or the stream's end. After an error that `isCutOff`, it may be tried with more bytes.
   * @param bytes The input, less the bytes that earlier blocks have `used`.
   * @throws Bzip2Error
   */
  next(bytes: Uint8Array): Bzip2Block {
    let bit = this.usedBits;
    const take = (count: number): number => {
      if (bit + count > 8 * bytes.length) throw new Bzip2Error();
      let value = 0;
      for (const end = bit + count; bit < end; bit++)
        value = 2 * value + ((bytes[bit >> 3] >> (~bit & 7)) & 1);
      return value;
    };
    const capacity = this.capacity || (take(24) === STREAM_MAGIC ? (take(8) - 0x30) * BYTES_PER_LEVEL : 0);
    if (capacity <= 0 || capacity > MAX_TEXT) throw new Bzip2Error('has no bzip2 header');
    const [magic, statedCrc] = [take(48), take(32) | 0];
    if (magic === END_MAGIC) {
      if (statedCrc !== this.crc) throw new Bzip2Error('fails its checksum');
      this.isEnded = true;
      return { used: Math.ceil(bit / 8), pieces: [] };
    }
    if (magic !== BLOCK_MAGIC) throw new Bzip2Error('is malformed');
    if (take(1)) throw new Bzip2Error('has a randomised block, as bzip2 wrote until 1999');

    loaded ??= load();
    const { kernel, memory, input, text, work } = loaded;
    const packed = bytes.subarray(0, MAX_PACKED_BLOCK);
    memory.set(packed, input);
    const length = kernel.decodeBlock(8 * input + bit, 8 * (input + packed.length), text, capacity, work);
    bit = kernel.bitReached() - 8 * input;
    // The stream's end alone takes ten bytes.
    if (length === 0) throw new Bzip2Error(bit / 8 + 4 > bytes.length ? undefined : 'is malformed');
    this.capacity = capacity;
    this.usedBits = bit & 7;
    this.crc = ((this.crc << 1) | (this.crc >>> 31)) ^ statedCrc;
    return { used: bit >> 3, pieces: expand(length, 0, statedCrc) };
  }
}
