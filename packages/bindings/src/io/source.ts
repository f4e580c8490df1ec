/** All that the readers need of a file. */
export interface ByteSource {
  size: number;
  /**
   * Copies `length` bytes at `position` to `target`, from index `at`. They lie within the file.
   * A remote source throws `Pending` for bytes that it has not fetched yet.
   */
  read(target: Uint8Array, at: number, length: number, position: number): void;
  /** Announces reads to come, so that a remote source fetches them together with the next bytes that it lacks. */
  expect?(position: number, length: number): void;
  /** All its bytes in order, where that is cheaper than reading them piece by piece. */
  stream?(): AsyncIterable<Uint8Array>;
  /** True where a read may cost a request over the network. */
  isRemote?: boolean;
  close?(): void;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (target, at, length, position) => target.set(bytes.subarray(position, position + length), at),
  };
}

/** A part of a source, read in place. It is valid as long as the whole is open. */
export function sliceSource(whole: ByteSource, offset: number, size: number): ByteSource {
  return {
    size,
    read: (target, at, length, position) => whole.read(target, at, length, offset + position),
    expect: whole.expect && ((position, length) => whole.expect?.(offset + position, length)),
    isRemote: whole.isRemote,
  };
}

/** The bytes at a position; fewer where the source ends before. */
export function readBytes(source: ByteSource, position: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  if (bytes.length > 0) source.read(bytes, 0, bytes.length, position);
  return bytes;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether the bytes at a place spell a text, with one byte for each character. */
export function spells(bytes: Uint8Array, at: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[at + i] !== text.charCodeAt(i)) return false;
  return true;
}
