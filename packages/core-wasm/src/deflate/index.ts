import { wasm } from '../generated/inflate.js';
import { type Heap, instantiate, reserve } from '../instantiate.js';

/** The signatures are those of assembly/inflate.ts. */
interface Exports extends Heap {
  beginRaw(input: number, output: number): void;
  advanceRaw(inputEnd: number, isWhole: boolean, output: number, stop: number): number;
  inputAt(hasEnded: boolean): number;
  outputAt(): number;
  moved(inputBytes: number, outputBytes: number): void;
}

const STATES = { 0: 'full', 1: 'malformed', 2: 'hungry', 6: 'ended' } as const;
const SLACK = 1024;
/** How far back a match may refer. */
const WINDOW_BYTES = 1 << 15;
const INPUT_BYTES = 1 << 17;
/** More than the module's own data. */
const OWN_BYTES = 1 << 17;

/** Inflates raw deflate streams (RFC 1951) of any length, one after another, in a fixed amount of memory. */
export class RawInflater {
  private readonly kernel: Exports;
  private readonly memory: Uint8Array;
  private readonly pieceBytes: number;
  private readonly input: number;
  /** Where the present piece starts. The window lies before it. */
  private readonly piece: number;
  private inputEnd = 0;
  private windowBytes = 0;

  /** @param pieceBytes The output comes in pieces of this size, which is no less than the window's. */
  constructor(pieceBytes: number) {
    const bytes = INPUT_BYTES + WINDOW_BYTES + pieceBytes + 2 * SLACK;
    this.kernel = instantiate<Exports>(wasm, OWN_BYTES + bytes);
    this.input = reserve(this.kernel, bytes);
    this.memory = new Uint8Array(this.kernel.memory.buffer);
    this.pieceBytes = pieceBytes;
    this.piece = this.input + INPUT_BYTES + SLACK + WINDOW_BYTES;
  }

  begin(): void {
    this.inputEnd = this.input;
    this.windowBytes = 0;
    this.kernel.beginRaw(this.input, this.piece);
  }

  /** Takes as many bytes as it has room for, and returns their number. */
  feed(bytes: Uint8Array): number {
    const { kernel, memory, input } = this;
    const used = kernel.inputAt(false) - input;
    memory.copyWithin(input, input + used, this.inputEnd);
    kernel.moved(used, 0);
    const end = this.inputEnd - used;
    const count = Math.min(bytes.length, input + INPUT_BYTES - end);
    memory.set(bytes.subarray(0, count), end);
    this.inputEnd = end + count;
    return count;
  }

  /**
   * Inflates until the piece is full, the stream ends or proves malformed, or it is hungry for input.
   * @param isWhole There is no more input.
   */
  run(isWhole: boolean): (typeof STATES)[keyof typeof STATES] {
    const { kernel, piece, inputEnd } = this;
    const result = kernel.advanceRaw(inputEnd, isWhole, piece - this.windowBytes, piece + this.pieceBytes);
    return STATES[result as keyof typeof STATES];
  }

  /** The piece so far, as a view. A last match may reach a little past a full one. */
  output(): Uint8Array {
    return this.memory.subarray(this.piece, this.kernel.outputAt());
  }

  /** Goes on after a full piece. What reached past it starts the next. */
  nextPiece(): void {
    const { kernel, piece, pieceBytes } = this;
    this.memory.copyWithin(piece - WINDOW_BYTES, piece + pieceBytes - WINDOW_BYTES, kernel.outputAt());
    kernel.moved(0, pieceBytes);
    this.windowBytes = WINDOW_BYTES;
  }

  /** What it was fed beyond the stream's end, as a view. */
  unused(): Uint8Array {
    return this.memory.subarray(this.kernel.inputAt(true), this.inputEnd);
  }
}
