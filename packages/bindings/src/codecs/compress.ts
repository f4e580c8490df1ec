// Unix compress (.Z): LZW with codes that grow from 9 bits. It has neither a checksum nor a mark at its end.

import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, type Input } from './input.js';

const FLAGS = { maxBits: 0x1f, mayClear: 0x80 };
const FIRST_BITS = 9;
const MAX_BITS = 16;
const CLEAR = 256;
/** Codes are written in groups of eight. When their width changes, the rest of the group is padding. */
const GROUP_CODES = 8;
const PIECE_BYTES = 1 << 20;
/** No string is longer than the table. */
const GROUP_ROOM = GROUP_CODES << MAX_BITS;

class Lzw {
  bits = FIRST_BITS;
  isMalformed = false;
  readonly output = new Uint8Array(PIECE_BYTES + GROUP_ROOM);
  written = 0;
  // A code's string is that of its prefix, and one more byte.
  private readonly prefixes = new Uint16Array(1 << MAX_BITS);
  private readonly lastBytes = new Uint8Array(1 << MAX_BITS);
  private readonly lengths = new Uint16Array(1 << MAX_BITS).fill(1, 0, 256);
  private readonly maxBits: number;
  private readonly firstFree: number;
  private free: number;
  private previous = -1;

  constructor(flags: number) {
    this.maxBits = flags & FLAGS.maxBits;
    this.firstFree = flags & FLAGS.mayClear ? CLEAR + 1 : CLEAR;
    this.free = this.firstFree;
  }

  /** Decodes up to `count` codes of the group at `at`. */
  decodeGroup(bytes: Uint8Array, at: number, count: number): void {
    const { bits } = this;
    for (let bit = 0; bit < count * bits && this.bits === bits; bit += bits) {
      const i = at + (bit >> 3);
      const code = ((bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16)) >> (bit & 7)) & ((1 << bits) - 1);
      if (code === CLEAR && this.firstFree > CLEAR) {
        [this.bits, this.free, this.previous] = [FIRST_BITS, this.firstFree, -1];
        return;
      }
      this.isMalformed = code > (this.previous < 0 ? 255 : this.free);
      if (this.isMalformed) return;
      this.write(code);
    }
  }

  private write(code: number): void {
    const { prefixes, lastBytes, lengths, output, previous, free, written } = this;
    // The code that is about to be defined stands for the previous string, and that string's first byte.
    const isNew = code === free;
    let link = isNew ? previous : code;
    let end = written + lengths[link];
    for (let at = end - 1; at > written; at--, link = prefixes[link]) output[at] = lastBytes[link];
    output[written] = link;
    if (isNew) output[end++] = link;
    this.written = end;
    this.previous = code;
    if (previous < 0 || free >> this.maxBits) return;
    prefixes[free] = previous;
    lastBytes[free] = link;
    lengths[free] = lengths[previous] + 1;
    if (++this.free >> this.bits && this.bits < this.maxBits) this.bits++;
  }

  takeOutput(): Uint8Array {
    const piece = this.output.slice(0, this.written);
    this.written = 0;
    return piece;
  }
}

async function* decode(input: Input): Bytes {
  const [, , flags] = await input.take(3);
  const maxBits = flags & FLAGS.maxBits;
  if (maxBits < FIRST_BITS || maxBits > MAX_BITS) throw input.damaged('its header is malformed');
  // Versions of the program disagree on a full table of nine bits, and no checksum would tell a wrong reading.
  if (maxBits === FIRST_BITS) throw input.damaged('it was packed with -b 9, which cannot be read safely');
  const lzw = new Lzw(flags);
  // A group has as many bytes as a code has bits.
  let bytes = await input.peek(MAX_BITS);
  for (; bytes.length >= lzw.bits && !lzw.isMalformed; bytes = await input.peek(MAX_BITS)) {
    let at = 0;
    while (at + lzw.bits <= bytes.length && lzw.written < PIECE_BYTES && !lzw.isMalformed) {
      const group = at;
      at += lzw.bits;
      lzw.decodeGroup(bytes, group, GROUP_CODES);
    }
    input.skip(at);
    if (lzw.written >= PIECE_BYTES) yield lzw.takeOutput();
  }
  const spareBits = (8 * bytes.length) % lzw.bits;
  if (!lzw.isMalformed) lzw.decodeGroup(bytes, 0, Math.floor((8 * bytes.length) / lzw.bits));
  if (lzw.written > 0) yield lzw.takeOutput();
  if (lzw.isMalformed) throw input.damaged('it is malformed');
  input.skip(bytes.length);
  if (!(await input.isAtEnd()) || (spareBits >= 8 && bytes.at(-1) !== 0)) throw input.cutOff();
}

export const decodeCompress: Decoder = decoderOf('compress (.Z)', decode);
