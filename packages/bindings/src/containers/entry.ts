// What tar and zip have in common: a chain of entries, each of which is read by its position.

import { SunhitError } from '@sunhit/analysis';
import { type ByteSource, readBytes } from '../io/source.js';

export type ArchiveType = 'tar' | 'zip';

/** A file in an archive. It is plain data, so that it can cross to another thread. */
export interface Entry {
  name: string;
  /** Where its bytes lie in the archive; in a zip, its local header. */
  offset: number;
  storedSize: number;
  /** Once it is unpacked. */
  size: number;
  /** Of a sparse file in a tar: the position and the length of each stretch that is stored, in turn. */
  stretches?: number[];
  zip?: { method: number; crc: number; isEncrypted: boolean };
}

export interface Step {
  /** Null for a folder, a link or padding. */
  entry: Entry | null;
  /** The position of the next step. */
  next: number;
}

/** An archive's chain of entries. */
export interface Chain {
  first: number;
  /** How many entries the archive says it has, if it does. */
  count?: number;
  /**
   * Null at the archive's end.
   * @throws Pending, or a SunhitError if the archive is damaged there.
   */
  stepAt(position: number): Step | null;
}

/** The bytes at a position, or fewer at the end. It may throw Pending. */
export type BytesAt = (position: number, length: number) => Uint8Array;

const RUN_BYTES = 1 << 16;
/** A read that starts within this distance of the last is taken for one of a run. */
const NEAR_BYTES = 4096;

/** Reads headers one by one where they lie far apart, and many at once where they are close. */
export function headerReader(source: ByteSource): BytesAt {
  let held: Uint8Array = new Uint8Array();
  let heldAt = Number.NEGATIVE_INFINITY;
  return (position, length) => {
    if (position < heldAt || position + length > heldAt + held.length) {
      const isRun = position >= heldAt && position < heldAt + held.length + NEAR_BYTES;
      held = readBytes(source, position, isRun ? Math.max(length, RUN_BYTES) : length);
      heldAt = position;
    }
    return held.subarray(position - heldAt, position - heldAt + length);
  };
}

export function damaged(type: ArchiveType, cause: string): SunhitError {
  return new SunhitError('damaged-file', `damaged ${type}: ${cause}`);
}

export function cutOff(type: ArchiveType): SunhitError {
  return new SunhitError('damaged-file', `cut off: the ${type} ends early`);
}

const UTF_8 = new TextDecoder();

export function textOf(bytes: Uint8Array): string {
  return UTF_8.decode(bytes);
}

/** What a file in an archive is called. The name is only a label: nothing is ever written under it. */
export function memberPath(archive: string, { name }: Entry): string {
  return `${archive}/${name.startsWith('./') ? name.slice(2) : name}`;
}
