import { InflateError, inflate } from '@sunhit/core-wasm';
import { type ByteSource, readBytes } from '../../io/source.js';
import { checkLimit } from '../../limits.js';
import { damaged, searchFor } from './layout.js';
import { attributeOf } from './xml.js';

/** Holds the tags of a slice's small blobs in one read. */
const WINDOW_BYTES = 4096;
const MOST_TAG_BYTES = 128;
/** Real files have up to a dozen for each slice. */
const MOST_BLOBS = 20_000;
/** Qt's compression puts the inflated size before the zlib stream. */
const QT_SIZE_BYTES = 4;

const findTag = searchFor('<BLOB ');
const ascii = new TextDecoder();

interface Blob {
  position: number;
  size: number;
  isCompressed: boolean;
}

/** Finds blobs by stepping from tag to tag, no further than is asked for. */
export class Blobs {
  private readonly source: ByteSource;
  private readonly found = new Map<number, Blob>();
  /** Where to look for the next tag. */
  private next: number;
  private window: Uint8Array = new Uint8Array();
  private windowAt = 0;
  private tagsSeen = 0;

  constructor(source: ByteSource, blobsAt: number) {
    this.source = source;
    this.next = blobsAt;
  }

  /** Takes in the next tag, or moves on by a window. It searches, so a damaged tag costs only its own blob. */
  private step(): void {
    const isLast = (): boolean => this.windowAt + this.window.length >= this.source.size;
    if (this.next + 2 * MOST_TAG_BYTES > this.windowAt + this.window.length && !isLast()) {
      this.window = readBytes(this.source, this.next, WINDOW_BYTES);
      this.windowAt = this.next;
    }
    const { window, windowAt } = this;
    const searched = isLast() ? window.length : window.length - MOST_TAG_BYTES;
    const start = findTag(window, this.next - windowAt, searched);
    if (start < 0) {
      this.next = isLast() ? this.source.size : windowAt + searched - '<BLOB '.length;
      return;
    }
    this.tagsSeen++;
    const length = window.subarray(start, start + MOST_TAG_BYTES).indexOf(0x3e) + 1;
    const tag = ascii.decode(window.subarray(start, start + length));
    const size = Number(attributeOf(tag, 'size'));
    // A newline follows the tag.
    const position = windowAt + start + length + (window[start + length] === 0x0d ? 2 : 1);
    const isSound = Number.isInteger(size) && size > 0 && position + size <= this.source.size;
    const isCompressed = attributeOf(tag, 'compression') === 'qt';
    if (isSound) this.found.set(Number(attributeOf(tag, 'blobid')), { position, size, isCompressed });
    this.next = isSound ? position + size : position;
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
    const fill = (stream: Uint8Array): void =>
      this.source.read(stream, 0, stream.length, blob.position + QT_SIZE_BYTES);
    if (blob.size <= QT_SIZE_BYTES) throw damaged(`blob ${id} is empty`);
    try {
      return inflate(blob.size - QT_SIZE_BYTES, fill, size, wanted);
    } catch (error) {
      throw error instanceof InflateError ? damaged(`blob ${id} ${error.message}`) : error;
    }
  }
}

/** Big-endian samples of 8, 16 or 32 bits. Bytes are not copied. */
export function asSamples(bytes: Uint8Array, depth: number): Uint8Array | Uint16Array | Uint32Array {
  if (depth === 8) return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const samples = depth === 16 ? new Uint16Array(bytes.length / 2) : new Uint32Array(bytes.length / 4);
  for (let i = 0; i < samples.length; i++)
    samples[i] = depth === 16 ? view.getUint16(2 * i) : view.getUint32(4 * i);
  return samples;
}
