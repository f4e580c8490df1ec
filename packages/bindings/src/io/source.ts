/** All that the readers need of a file. */
export interface ByteSource {
  size: number;
  /** Copies `length` bytes at `position` to `target`, from index `at`. They lie within the file. */
  read(target: Uint8Array, at: number, length: number, position: number): void;
  close?(): void;
}

export function bytesSource(bytes: Uint8Array): ByteSource {
  return {
    size: bytes.length,
    read: (target, at, length, position) => target.set(bytes.subarray(position, position + length), at),
  };
}

export function readBytes(source: ByteSource, position: number, length: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - position)));
  source.read(bytes, 0, bytes.length, position);
  return bytes;
}

export const TAR_HEADER_BYTES = 512;

/** By the mark that every tar since POSIX 1988 has. */
export function hasTarMark(head: Uint8Array): boolean {
  return String.fromCharCode(...head.subarray(257, 262)) === 'ustar';
}
