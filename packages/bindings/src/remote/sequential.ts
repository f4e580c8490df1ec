import type { RangeSource } from '../io/ranges.js';
import type { Bytes } from '../io/streams.js';
import type { Download } from './download.js';
import type { Reply } from './exchange.js';

/** So much of what has passed is kept. Going back further means reading the file again from its start. */
const WINDOW_BYTES = 32 << 20;
/** A file without a version cannot be read a second time, so more of it is kept. */
const UNVERSIONED_WINDOW_BYTES = 256 << 20;

/** Ranges of a file that comes only whole: one transfer is read as far as the ranges need it. */
export class SequentialFile implements RangeSource {
  readonly size: number;
  private readonly download: Download;
  private readonly windowBytes: number;
  private transfer: AsyncIterator<Uint8Array>;
  private window: { start: number; bytes: Uint8Array }[] = [];
  private position = 0;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(download: Download, whole: Reply) {
    this.size = download.stamp.size;
    this.download = download;
    this.windowBytes = download.stamp.version === null ? UNVERSIONED_WINDOW_BYTES : WINDOW_BYTES;
    this.transfer = download.pieces(0, this.size, whole)[Symbol.asyncIterator]();
  }

  fetch(start: number, end: number): Promise<Uint8Array> {
    const bytes = this.queue.then(() => this.read(start, end));
    this.queue = bytes;
    return bytes;
  }

  async *stream(pieceBytes = 1 << 20): Bytes {
    for (let at = 0; at < this.size; at += pieceBytes)
      yield this.fetch(at, Math.min(at + pieceBytes, this.size));
  }

  private async read(start: number, end: number): Promise<Uint8Array> {
    if (start < (this.window[0]?.start ?? 0)) {
      await this.transfer.return?.();
      this.transfer = this.download.pieces(0, this.size)[Symbol.asyncIterator]();
      [this.window, this.position] = [[], 0];
    }
    while (this.position < end) {
      const bytes: Uint8Array = (await this.transfer.next()).value;
      this.window.push({ start: this.position, bytes });
      this.position += bytes.length;
      const keptFrom = Math.min(start, this.position - this.windowBytes);
      while (this.window.length > 1 && this.window[1].start <= keptFrom) this.window.shift();
    }
    const range = new Uint8Array(end - start);
    for (const { start: at, bytes } of this.window) {
      if (at < end && at + bytes.length > start)
        range.set(bytes.subarray(Math.max(0, start - at), end - at), Math.max(0, at - start));
    }
    return range;
  }
}
