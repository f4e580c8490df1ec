// The start of a Level II file: the volume header, and the metadata that follows it.

import { type ByteSource, readBytes, spells, viewOf } from '../../io/source.js';
import { joined } from '../../io/streams.js';
import { stationAt, timeOf, within } from './fields.js';
import { FRAME_BYTES, type Messages, readMessages } from './messages.js';
import { recordBytes, unpackStart } from './records.js';
import { RECORD_START_BYTES, startsRecord } from './signature.js';

const HEADER_BYTES = 24;
/** A header with a time outside these is damaged. */
const [EARLIEST_MS, LATEST_MS] = [Date.UTC(1990, 0), Date.UTC(2149, 0)];
/** The metadata has 134 frames. A few more show whether radials follow at once. */
const HEAD_MESSAGE_BYTES = 144 * FRAME_BYTES;
/** More than one bzip2 block takes, where a whole volume is packed as one record. */
const HEAD_RECORD_BYTES = 1 << 20;

export interface Header {
  /** Where the messages or records start: 0 in a file without a header. */
  bytes: number;
  station: string | undefined;
  startMs: number | undefined;
  /** Where the first record ends. Undefined if the messages are not packed in records. */
  firstRecordEnd: number | undefined;
}

export function readHeader(source: ByteSource): Header {
  const head = readBytes(source, 0, HEADER_BYTES + RECORD_START_BYTES);
  const bytes = spells(head, 0, 'AR') ? HEADER_BYTES : 0;
  const view = bytes > 0 && head.length >= bytes ? viewOf(head) : undefined;
  // One damaged byte must not make records pass for plain messages.
  const hasRecords = spells(head, bytes + 4, 'BZh') || spells(head, bytes + 8, '1AY&SY');
  return {
    bytes,
    station: view && stationAt(view, 20),
    startMs: view && within(timeOf(view.getUint32(12), view.getUint32(16)), EARLIEST_MS, LATEST_MS),
    firstRecordEnd: hasRecords ? bytes + recordBytes(head, bytes) : undefined,
  };
}

function startOfRecord(source: ByteSource, position: number): Uint8Array {
  const head = readBytes(source, position, RECORD_START_BYTES);
  if (!startsRecord(head, 0)) return new Uint8Array();
  const record = readBytes(source, position, Math.min(recordBytes(head, 0), HEAD_RECORD_BYTES));
  return joined(unpackStart(record, HEAD_MESSAGE_BYTES) ?? []).subarray(0, HEAD_MESSAGE_BYTES);
}

/** The metadata, and the first radials if they are stored with it or it has no pattern. Nothing if it is damaged. */
export function readFirstMessages(source: ByteSource, { bytes, firstRecordEnd }: Header): Messages {
  if (firstRecordEnd === undefined) return readMessages(readBytes(source, bytes, HEAD_MESSAGE_BYTES));
  const found = readMessages(startOfRecord(source, bytes));
  const tellsNothing = !found.metadata.pattern && found.radials.length === 0;
  return tellsNothing ? readMessages(startOfRecord(source, firstRecordEnd), found) : found;
}
