import { encodingOf, HDF5_HEAD_BYTES, isHdf5, TAR_HEADER_BYTES } from '@sunhit/bindings/internal';

/** What a file is, by its content alone. */
export type Kind = 'hdf5' | 'gzip' | 'tar' | 'zip' | 'database' | 'text' | 'binary' | 'empty';

export const HEAD_BYTES = HDF5_HEAD_BYTES;

const TAR_CHECKSUM = [148, 156];
const SIGNATURES: [string, Kind][] = [
  ['\x1f\x8b', 'gzip'],
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['SQLite format 3\0', 'database'],
];

/** The oldest tars have no signature, but all have this checksum. */
function isTar(head: Buffer): boolean {
  if (head.length < TAR_HEADER_BYTES) return false;
  const [start, end] = TAR_CHECKSUM;
  const sum = head
    .subarray(0, TAR_HEADER_BYTES)
    .reduce((total, byte, i) => total + (i >= start && i < end ? 32 : byte), 0);
  return (
    head.subarray(0, TAR_HEADER_BYTES).includes(0) &&
    sum === Number.parseInt(head.toString('latin1', start, end), 8)
  );
}

export function kindOf(bytes: Uint8Array): Kind {
  const head = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, HEAD_BYTES));
  if (head.length === 0) return 'empty';
  if (isTar(head)) return 'tar';
  const start = head.toString('latin1', 0, 16);
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  if (isHdf5(head)) return 'hdf5';
  return encodingOf(head) !== 'utf-8' || !head.includes(0) ? 'text' : 'binary';
}
