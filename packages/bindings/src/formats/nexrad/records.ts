// The records of a Level II file: a size, then a bzip2 stream of messages (ICD 2620010, Archive II/User).

import { SunhitError } from '@sunhit/analysis';
import { Bzip2Error, Bzip2Stream } from '@sunhit/core-wasm/bzip2';
import { type ByteSource, readBytes, viewOf } from '../../io/source.js';
import { startsRecord } from './signature.js';

export const SIZE_BYTES = 4;
const FIRST_LETTER = 0x42; // Of "BZh".
const END_MARK = 0x177245385090n;
const TAIL_BYTES = 64;

/** Of the record that starts at `at`, with its size. The sign is meant to mark the last record, but some files negate all. */
export function recordBytes(bytes: Uint8Array, at: number): number {
  return SIZE_BYTES + Math.abs(viewOf(bytes).getInt32(at));
}

/** Where the first record at or after `from` starts, or −1. */
export function findRecord(bytes: Uint8Array, from: number): number {
  let letter = bytes.indexOf(FIRST_LETTER, from + SIZE_BYTES);
  while (letter >= 0 && !startsRecord(bytes, letter - SIZE_BYTES))
    letter = bytes.indexOf(FIRST_LETTER, letter + 1);
  return letter < 0 ? -1 : letter - SIZE_BYTES;
}

export function findRecords(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  for (let at = findRecord(bytes, 0); at >= 0; at = findRecord(bytes, at + 1)) starts.push(at);
  return starts;
}

/**
 * The messages of a record, in pieces whose checksums are right.
 * @throws SunhitError, whose message completes "The record …".
 */
export function* unpackRecord(record: Uint8Array): Generator<Uint8Array> {
  try {
    for (let at = SIZE_BYTES; at === SIZE_BYTES || startsRecord(record, at - SIZE_BYTES); ) {
      for (const stream = new Bzip2Stream(); !stream.isEnded; ) {
        const { used, pieces } = stream.next(record.subarray(at));
        at += used;
        yield* pieces;
      }
    }
  } catch (cause) {
    throw cause instanceof Bzip2Error ? new SunhitError('damaged-file', cause.message, { cause }) : cause;
  }
}

/** The first pieces of a record, up to the one that brings `wanted` bytes together. Null if it is damaged. */
export function unpackStart(record: Uint8Array, wanted: number): Uint8Array[] | null {
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    for (const piece of unpackRecord(record)) {
      pieces.push(piece);
      size += piece.length;
      if (size >= wanted) break;
    }
  } catch (error) {
    if (error instanceof SunhitError) return null;
    throw error;
  }
  return pieces;
}

/** Whether a file ends as a bzip2 stream does: a mark of 48 bits, a checksum of 32, and zeros. */
export function endsWithRecord(source: ByteSource): boolean {
  const tail = readBytes(source, Math.max(0, source.size - TAIL_BYTES), TAIL_BYTES);
  for (let bits = tail.reduce((all, byte) => (all << 8n) | BigInt(byte), 0n); bits > 0n; bits >>= 1n) {
    if (BigInt.asUintN(48, bits >> 32n) === END_MARK) return true;
    if (bits & 1n) break;
  }
  return false;
}
