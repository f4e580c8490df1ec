// Zip and Zip64, by the central directory. The layouts are those of PKWARE's APPNOTE, section 4.3.

import { type ByteSource, readBytes, sliceSource, spells, viewOf } from '../io/source.js';
import { type Chain, cutOff, damaged, type Entry, headerReader, textOf } from './entry.js';

const END = { signature: 'PK\x05\x06', bytes: 22 };
const MAX_COMMENT_BYTES = 0xffff;
const ZIP64_LOCATOR = { signature: 'PK\x06\x07', bytes: 20 };
const ZIP64_END = { signature: 'PK\x06\x06', bytes: 56 };
const CENTRAL_HEADER = { signature: 'PK\x01\x02', bytes: 46 };
const LOCAL_HEADER = { signature: 'PK\x03\x04', bytes: 30 };
const ZIP64_EXTRA_ID = 1;
/** A 32-bit field with this value has its true value in the Zip64 extra field. */
const IN_ZIP64 = 0xffffffff;

const uint64 = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

function record(bytes: Uint8Array, layout: { signature: string; bytes: number }): DataView {
  if (bytes.length < layout.bytes) throw cutOff('zip');
  if (!spells(bytes, 0, layout.signature)) throw damaged('zip', 'its directory points to no header');
  return viewOf(bytes);
}

function findDirectory(source: ByteSource): { first: number; end: number; count: number } {
  const tailAt = Math.max(0, source.size - ZIP64_LOCATOR.bytes - END.bytes - MAX_COMMENT_BYTES);
  const tail = readBytes(source, tailAt, source.size - tailAt);
  let at = tail.length - END.bytes;
  while (at >= 0 && !spells(tail, at, END.signature)) at--;
  if (at < 0) throw cutOff('zip');
  const view = viewOf(tail);
  const locatorAt = at - ZIP64_LOCATOR.bytes;
  if (spells(tail, locatorAt, ZIP64_LOCATOR.signature)) {
    const end = record(readBytes(source, uint64(view, locatorAt + 8), ZIP64_END.bytes), ZIP64_END);
    return { first: uint64(end, 48), end: uint64(end, 48) + uint64(end, 40), count: uint64(end, 32) };
  }
  const first = view.getUint32(at + 16, true);
  return { first, end: first + view.getUint32(at + 12, true), count: view.getUint16(at + 10, true) };
}

function applyZip64(entry: Entry, extra: DataView): void {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== ZIP64_EXTRA_ID) continue;
    const fields = (['size', 'storedSize', 'offset'] as const).filter((name) => entry[name] === IN_ZIP64);
    if (at + 4 + 8 * fields.length > extra.byteLength) throw damaged('zip', 'a Zip64 field is too short');
    for (const [i, name] of fields.entries()) entry[name] = uint64(extra, at + 4 + 8 * i);
  }
}

/** @throws Pending, or a SunhitError if the zip has no directory. */
export function zipChain(source: ByteSource): Chain {
  const { first, end, count } = findDirectory(source);
  const bytesAt = headerReader(source);
  return {
    first,
    count,
    stepAt(position) {
      if (position >= end) return null;
      const header = record(bytesAt(position, CENTRAL_HEADER.bytes), CENTRAL_HEADER);
      const [nameBytes, extraBytes, commentBytes] = [28, 30, 32].map((at) => header.getUint16(at, true));
      const rest = bytesAt(position + CENTRAL_HEADER.bytes, nameBytes + extraBytes);
      const entry: Entry = {
        name: textOf(rest.subarray(0, nameBytes)),
        offset: header.getUint32(42, true),
        storedSize: header.getUint32(20, true),
        size: header.getUint32(24, true),
        zip: {
          method: header.getUint16(10, true),
          crc: header.getUint32(16, true),
          isEncrypted: (header.getUint16(8, true) & 1) === 1,
        },
      };
      applyZip64(entry, viewOf(rest.subarray(nameBytes)));
      const next = position + CENTRAL_HEADER.bytes + nameBytes + extraBytes + commentBytes;
      return { entry: entry.name.endsWith('/') ? null : entry, next };
    },
  };
}

/** An entry's bytes as they are stored, behind its local header. */
export function storedInZip(source: ByteSource, { offset, storedSize }: Entry): ByteSource {
  const header = record(readBytes(source, offset, LOCAL_HEADER.bytes), LOCAL_HEADER);
  const start = offset + LOCAL_HEADER.bytes + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + storedSize > source.size) throw cutOff('zip');
  return sliceSource(source, start, storedSize);
}
