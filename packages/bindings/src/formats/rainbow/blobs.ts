import { InflateError, inflate } from '@sunhit/core-wasm';
import { type ByteSource, readBytes, spells, viewOf } from '../../io/source.js';
import { checkLimit } from '../../limits.js';
import { damaged, searchFor } from './layout.js';

/** Holds a slice's small blobs, with their tags, in one read. */
const WINDOW_BYTES = 8192;
const MOST_TAG_BYTES = 128;
/** Real files have up to a dozen for each slice. */
const MOST_BLOBS = 20_000;
/** Qt's compression puts the inflated size before the zlib stream. */
const QT_SIZE_BYTES = 4;

/** The share of a stream that is read beyond the share wanted, since echoes are not spread evenly. */
const READ_MARGIN = 0.25;

const OPENING = '<BLOB ';
const findTag = searchFor(OPENING);
const [QUOTE, EQUALS, GREATER_THAN, RETURN, ZERO] = Array.from('"=>\r0', (letter) => letter.charCodeAt(0));

interface Blob {
  id: number;
  position: number;
  size: number;
  isCompressed: boolean;
}

/** The bytes from `from` to `to` of the file that `owner` reads. */
const buffered = { bytes: new Uint8Array(WINDOW_BYTES), owner: null as Blobs | null, from: 0, to: 0 };

function integerAt(bytes: Uint8Array, start: number): number {
  let value = 0;
  let at = start;
  for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = 10 * value + bytes[at] - ZERO;
  return at > start && bytes[at] === QUOTE ? value : Number.NaN;
}

/** The tag at this place of the window. Files have hundreds, so no text is made of them. */
function parseTag(start: number): Blob {
  const { bytes, from, to } = buffered;
  const end = Math.min(start + MOST_TAG_BYTES, to - from);
  const blob = { id: Number.NaN, position: 0, size: Number.NaN, isCompressed: false };
  let at = start;
  for (; at < end && bytes[at] !== GREATER_THAN; at++) {
    if (bytes[at] !== EQUALS) continue;
    if (spells(bytes, at - 6, 'blobid')) blob.id = integerAt(bytes, at + 2);
    else if (spells(bytes, at - 4, 'size')) blob.size = integerAt(bytes, at + 2);
    else if (spells(bytes, at + 2, 'qt')) blob.isCompressed = true;
  }
  // A newline follows the tag.
  blob.position = from + at + (bytes[at + 1] === RETURN ? 3 : 2);
  return blob;
}

/** Finds blobs by stepping from tag to tag, no further than is asked for. */
export class Blobs {
  private readonly source: ByteSource;
  private readonly found = new Map<number, Blob>();
  /** Where to look for the next tag. */
  private next: number;
  private tagsSeen = 0;

  constructor(source: ByteSource, blobsAt: number) {
    this.source = source;
    this.next = blobsAt;
  }

  /** Moves the window over these bytes, as far as the file has them. */
  private look(position: number, length: number): void {
    const { size } = this.source;
    if (
      buffered.owner === this &&
      position >= buffered.from &&
      Math.min(position + length, size) <= buffered.to
    )
      return;
    buffered.owner = null;
    buffered.from = position;
    buffered.to = Math.min(position + WINDOW_BYTES, size);
    this.source.read(buffered.bytes, 0, buffered.to - position, position);
    buffered.owner = this;
  }

  /** Takes in the next tag, or moves on by a window. It searches, so a damaged tag costs only its own blob. */
  private step(): void {
    const { size } = this.source;
    this.look(this.next, 2 * MOST_TAG_BYTES);
    const searched = buffered.to === size ? size : buffered.to - MOST_TAG_BYTES;
    const start = findTag(buffered.bytes, this.next - buffered.from, searched - buffered.from);
    if (start < 0) {
      this.next = searched === size ? size : searched - OPENING.length;
      return;
    }
    this.tagsSeen++;
    const blob = parseTag(start);
    const isSound = blob.size > QT_SIZE_BYTES && blob.position + blob.size <= size;
    if (isSound) this.found.set(blob.id, blob);
    this.next = blob.position + (isSound ? blob.size : 0);
  }

  private copy(target: Uint8Array, position: number): void {
    if (2 * target.length <= WINDOW_BYTES) {
      this.look(position, target.length);
      target.set(buffered.bytes.subarray(position - buffered.from, position - buffered.from + target.length));
    } else this.source.read(target, 0, target.length, position);
  }

  /**
   * The first `wanted` bytes of a blob of `size` bytes. They stay valid until the next read.
   * @throws SunhitError if the blob is missing or damaged.
   */
  read(id: number, size: number, wanted = size): Uint8Array {
    while (!this.found.has(id) && this.next < this.source.size && this.tagsSeen < MOST_BLOBS) this.step();
    const blob = this.found.get(id);
    if (!blob) throw damaged(`blob ${id} is missing or cut off`);
    checkLimit('inflated size', blob.size);
    if (!blob.isCompressed) {
      if (blob.size !== size) throw damaged(`blob ${id} has the wrong size`);
      return readBytes(this.source, blob.position, wanted);
    }
    const fill = (stream: Uint8Array): void => this.copy(stream, blob.position + QT_SIZE_BYTES);
    const whole = blob.size - QT_SIZE_BYTES;
    for (let taken = Math.min(whole, Math.ceil(whole * (wanted / size + READ_MARGIN))); ; taken = whole) {
      try {
        return inflate(taken, fill, size, wanted);
      } catch (error) {
        if (!(error instanceof InflateError)) throw error;
        if (taken === whole) throw damaged(`blob ${id} ${error.message}`);
      }
    }
  }
}

/** Big-endian samples of 8, 16 or 32 bits. Bytes are not copied. */
export function asSamples(bytes: Uint8Array, depth: number): Uint8Array | Uint16Array | Uint32Array {
  if (depth === 8) return bytes;
  const view = viewOf(bytes);
  const samples = depth === 16 ? new Uint16Array(bytes.length / 2) : new Uint32Array(bytes.length / 4);
  for (let i = 0; i < samples.length; i++)
    samples[i] = depth === 16 ? view.getUint16(2 * i) : view.getUint32(4 * i);
  return samples;
}
