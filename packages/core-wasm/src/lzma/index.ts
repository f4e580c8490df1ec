import { wasm } from '../generated/lzma.js';
import { type Heap, instantiate, padded, reserve } from '../instantiate.js';

/** The signatures are those of assembly/lzma.ts. */
interface Exports extends Heap {
  reset(lc: number, lp: number, pb: number): void;
  decodeChunk(packed: number, packedEnd: number, history: number, out: number, end: number): number;
}

const TOO_FAR = 2;
const SLACK = 1024;
const INPUT_ROOM = padded(1 << 16, SLACK);
/** The history moves back in memory whenever it has outgrown the dictionary by half, or by this. */
const LEAST_SLIDE = 4 << 20;
/** WebAssembly's memory never shrinks, so only a kernel that has stayed below this is used again. */
const MAX_IDLE_BYTES = 32 << 20;

let idle: Exports | undefined;

/** Why a chunk cannot be decoded. `forgotten`: it refers to bytes that are no longer kept. */
export type LzmaFault = 'malformed' | 'forgotten';

/** The state that the chunks of an LZMA2 stream share. Memory is taken only as the history grows. */
export class LzmaChunks {
  private readonly kernel: Exports = idle ?? instantiate<Exports>(wasm);
  private readonly keptBytes: number;
  private historyBytes = 0;
  private hasForgotten = false;

  /** @param keptBytes How far back a match may reach. */
  constructor(keptBytes: number) {
    this.keptBytes = keptBytes;
    idle = undefined;
  }

  resetDictionary(): void {
    this.historyBytes = 0;
    this.hasForgotten = false;
  }

  /** lc + lp, and pb, must be 4 at most. */
  resetState(lc: number, lp: number, pb: number): void {
    this.kernel.reset(lc, lp, pb);
  }

  /** Adds a chunk that is not compressed to the history. */
  store(bytes: Uint8Array): void {
    const { memory, out } = this.append(bytes.length);
    memory.set(bytes, out);
  }

  /** Decodes a chunk of up to 64 KiB that holds `size` bytes. */
  decode(packed: Uint8Array, size: number): Uint8Array | LzmaFault {
    const { memory, input, history, out } = this.append(size);
    memory.set(packed, input);
    const fault = this.kernel.decodeChunk(input, input + packed.length, history, out, out + size);
    if (fault) return fault === TOO_FAR && this.hasForgotten ? 'forgotten' : 'malformed';
    return memory.slice(out, out + size);
  }

  /** No other call may follow. */
  release(): void {
    if (this.kernel.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle = this.kernel;
  }

  private append(size: number): { memory: Uint8Array; input: number; history: number; out: number } {
    const input = reserve(this.kernel, INPUT_ROOM + this.historyBytes + size + SLACK);
    const history = input + INPUT_ROOM;
    const memory = new Uint8Array(this.kernel.memory.buffer);
    // A multiple of 16, since the low bits of a position are part of the model.
    const surplus = (this.historyBytes - this.keptBytes) & ~15;
    if (surplus > Math.max(this.keptBytes / 2, LEAST_SLIDE)) {
      memory.copyWithin(history, history + surplus, history + this.historyBytes);
      this.historyBytes -= surplus;
      this.hasForgotten = true;
    }
    const out = history + this.historyBytes;
    this.historyBytes += size;
    return { memory, input, history, out };
  }
}
