import { spells } from '../../io/source.js';

/** A record's size, the header of its bzip2 stream, and the mark of the first block. */
export const RECORD_START_BYTES = 14;

export function startsRecord(bytes: Uint8Array, at: number): boolean {
  return spells(bytes, at + 4, 'BZh') && spells(bytes, at + 8, '1AY&SY');
}
