// The one place that tells what bytes are. It goes by content alone, never by a file's name.

import { SunhitError } from '@sunhit/analysis';
import type { Codec } from '../codecs/codec.js';
import { CODECS } from '../codecs/registry.js';
import { FORMATS } from '../formats/registry.js';
import type { Format } from '../formats/volume.js';
import { encodingOf } from './encoding.js';
import { type ByteSource, readBytes, spells } from './source.js';

export type Kind =
  /** `offset` is where the superblock lies, behind a user block. */
  | { type: 'hdf5'; offset: number }
  | { type: 'format'; format: Format }
  | { type: 'codec'; codec: Codec }
  | { type: 'tar' | 'zip' }
  | { type: 'database' | 'text' | 'empty' }
  /** `what` completes "The file is …". */
  | { type: 'other'; what: string };

export const HEAD_BYTES = 1024;

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** A user block before HDF5's superblock has this size, doubled any number of times. */
const LEAST_USER_BLOCK = 512;
const PLAIN_HDF5: Kind = { type: 'hdf5', offset: 0 };

const TAR_HEADER_BYTES = 512;
const TAR_CHECKSUM_AT = 148;
const TAR_CHECKSUM_BYTES = 8;

/** What else lies in radar archives, so that a scan can say what it passed over. */
const OTHER_SIGNATURES: [signature: string, what: string][] = [
  ['BUFR', 'BUFR'],
  ['GRIB', 'GRIB'],
  ['\x0e\x03\x13\x01', 'HDF4'],
  ['\x89PNG', 'a picture'],
  ['\xff\xd8\xff', 'a picture'],
  ['GIF8', 'a picture'],
  ['II*\0', 'a picture'],
  ['MM\0*', 'a picture'],
  ['%PDF', 'a PDF'],
  ['7z\xbc\xaf', 'a 7z archive'],
  ['Rar!', 'a RAR archive'],
  ['\x04\x22\x4d\x18', 'packed with LZ4'],
  ['LZIP', 'packed with lzip'],
  ['\xd0\xcf\x11\xe0', 'an Office document'],
];

const reusedHead = new Uint8Array(HEAD_BYTES);

/** The oldest tars have no signature, but every tar header has this checksum, in which its own place counts as blanks. */
export function isTarHeader(bytes: Uint8Array, at = 0): boolean {
  if (bytes.length < at + TAR_HEADER_BYTES) return false;
  const field = at + TAR_CHECKSUM_AT;
  let stated = 0;
  let sum = 32 * TAR_CHECKSUM_BYTES;
  for (let i = field; i < field + TAR_CHECKSUM_BYTES; i++) {
    if (bytes[i] >= 0x30 && bytes[i] <= 0x37) stated = 8 * stated + bytes[i] - 0x30;
    else if (bytes[i] !== 0 && bytes[i] !== 32) return false;
    sum -= bytes[i];
  }
  let highBytes = 0;
  for (let i = at; i < at + TAR_HEADER_BYTES; i++) {
    sum += bytes[i];
    highBytes += bytes[i] >> 7;
  }
  // Some old programs summed the bytes as signed ones.
  return stated === sum || stated === sum - 256 * highBytes;
}

function userBlockOf(source: ByteSource): Kind | undefined {
  const { length } = HDF5_SIGNATURE;
  const places: number[] = [];
  for (let at = LEAST_USER_BLOCK; at + length <= source.size; at *= 2) places.push(at);
  for (const at of places) source.expect?.(at, length);
  const offset = places.find((at) => spells(readBytes(source, at, length), 0, HDF5_SIGNATURE));
  return offset === undefined ? undefined : { type: 'hdf5', offset };
}

function leftOver(head: Uint8Array): Kind {
  const what = OTHER_SIGNATURES.find(([signature]) => spells(head, 0, signature))?.[1];
  if (what) return { type: 'other', what };
  const isText = encodingOf(head) !== 'utf-8' || !head.includes(0);
  return isText ? { type: 'text' } : { type: 'other', what: 'of an unknown kind' };
}

/** @throws Pending, if the source is remote. */
export function identify(source: ByteSource): Kind {
  if (source.size === 0) return { type: 'empty' };
  const head = source.size < HEAD_BYTES ? reusedHead.subarray(0, source.size) : reusedHead;
  source.read(head, 0, head.length, 0);
  // A file that is cut off within the signature is HDF5 too, and is then named as cut off.
  if (spells(head, 0, HDF5_SIGNATURE.slice(0, head.length))) return PLAIN_HDF5;
  if (isTarHeader(head) && head.includes(0)) return { type: 'tar' };
  if (spells(head, 0, 'PK\x03\x04') || spells(head, 0, 'PK\x05\x06')) return { type: 'zip' };
  if (spells(head, 0, 'SQLite format 3\0')) return { type: 'database' };
  const format = FORMATS.find((each) => each.matches(head));
  if (format) return { type: 'format', format };
  const codec = CODECS.find((each) => each.matches(head));
  if (codec && !codec.isText) return { type: 'codec', codec };
  // A user block may hold any text or picture.
  return userBlockOf(source) ?? (codec ? { type: 'codec', codec } : leftOver(head));
}

/** Completes "The file is …". */
export function describeKind(kind: Kind): string {
  switch (kind.type) {
    case 'hdf5':
      return 'HDF5';
    case 'format':
      return kind.format.title;
    case 'codec':
      return `packed with ${kind.codec.name}`;
    case 'tar':
    case 'zip':
      return `a ${kind.type} archive`;
    case 'database':
      return 'an SQLite database';
    case 'other':
      return kind.what;
    default:
      return kind.type;
  }
}

/** The error for a file of this kind where radar data is needed. */
export function notRadarData(kind: Kind): SunhitError {
  return kind.type === 'empty'
    ? new SunhitError('damaged-file', 'the file is empty')
    : new SunhitError('not-radar-data', `${describeKind(kind)}, not radar data`);
}
