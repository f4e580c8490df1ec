// The parts of a Rainbow file: XML up to a marker, then blobs, each between <BLOB …> and </BLOB>.

import { SunhitError } from '@sunhit/analysis';
import { type ByteSource, readBytes, spells } from '../../io/source.js';

const END_OF_XML = '<!-- END XML -->';
const END_OF_BLOB = '</BLOB>';
/** Real headers are 3 to 70 kB. */
const MOST_XML_BYTES = 4 * 2 ** 20;
const STEP_BYTES = 16_384;
/** How much of a file's end is looked at: first, and if that is all padding. */
const TAILS_BYTES = [32, 65_536];

const utf8 = new TextDecoder('utf-8', { fatal: true });
const latin1 = new TextDecoder('latin1');
let buffer = new Uint8Array(8 * STEP_BYTES);

export function damaged(fault: string): SunhitError {
  return new SunhitError('damaged-file', `damaged Rainbow file: ${fault}`);
}

/** A search for a text in bytes (Horspool 1980). It gives the text's place, or −1. */
export function searchFor(text: string): (bytes: Uint8Array, from: number, to: number) => number {
  const last = text.length - 1;
  const shifts = new Uint8Array(256).fill(text.length);
  for (let i = 0; i < last; i++) shifts[text.charCodeAt(i)] = last - i;
  const lastByte = text.charCodeAt(last);
  return (bytes, from, to) => {
    for (let at = from + last; at < to; at += shifts[bytes[at]])
      if (bytes[at] === lastByte && spells(bytes, at - last, text)) return at - last;
    return -1;
  };
}

const findEndOfXml = searchFor(END_OF_XML);

function decode(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return latin1.decode(bytes);
  }
}

/** The header, and where the blobs start. At most 16 kB beyond it are read. */
export function readXml(source: ByteSource): { xml: string; blobsAt: number } {
  const limit = Math.min(source.size, MOST_XML_BYTES);
  for (let filled = 0; filled < limit; ) {
    const length = Math.min(STEP_BYTES, limit - filled);
    if (filled + length > buffer.length) {
      const larger = new Uint8Array(2 * buffer.length);
      larger.set(buffer);
      buffer = larger;
    }
    source.read(buffer, filled, length, filled);
    const end = findEndOfXml(buffer, Math.max(0, filled - END_OF_XML.length), filled + length);
    if (end >= 0) return { xml: decode(buffer.subarray(0, end)), blobsAt: end + END_OF_XML.length };
    filled += length;
  }
  throw damaged(limit === source.size ? 'it is cut off in its XML header' : 'its XML header does not end');
}

/** Whether the file ends with a whole blob, but for padding. */
export function endsWell(source: ByteSource): boolean {
  for (const length of TAILS_BYTES) {
    const tail = readBytes(source, Math.max(0, source.size - length), length);
    const end = tail.findLastIndex((byte) => byte > 0x20) + 1;
    if (end >= END_OF_BLOB.length) return spells(tail, end - END_OF_BLOB.length, END_OF_BLOB);
  }
  return false;
}
