// A bulletin of the Global Telecommunication System (WMO-No. 386): a heading, the content, and perhaps a trailer.

import { SunhitError } from '@sunhit/analysis';
import { spells } from '../io/source.js';
import type { Bytes } from '../io/streams.js';
import type { Decoder } from './codec.js';
import { decoderOf, type Input } from './input.js';
import { WMO_HEADING, WMO_OPENING_BYTES, wmoOpening } from './signatures.js';

const [LINE_FEED, RETURN, BLANK, END_OF_TEXT] = [10, 13, 32, 3];
const ENDS_WITH_HEADING = new RegExp(`${WMO_HEADING.source}$`);
const LONGEST_HEADING = 22;
/** So much is held back, since the trailer and its padding may be in it. */
const TAIL_BYTES = 1 << 16;
/** After the trailer: line ends, zeros, and the ten "0" that close a file of bulletins. */
const FILLER = [0, LINE_FEED, RETURN, 0x30];

/** Whether a heading ends in a line feed at or after `from`. */
function hasHeading(bytes: Uint8Array, from: number): boolean {
  for (let feed = bytes.indexOf(LINE_FEED, from); feed >= 0; feed = bytes.indexOf(LINE_FEED, feed + 1)) {
    let end = feed;
    while (bytes[end - 1] === RETURN || bytes[end - 1] === BLANK) end--;
    // Few lines have a blank before their last six characters, or their last three.
    if (bytes[end - 7] !== BLANK && bytes[end - 4] !== BLANK) continue;
    const line = bytes.subarray(Math.max(0, end - LONGEST_HEADING), end);
    if (ENDS_WITH_HEADING.test(String.fromCharCode(...line))) return true;
  }
  return false;
}

function withoutTrailer(tail: Uint8Array): Uint8Array {
  const last = tail.findLastIndex((byte) => !FILLER.includes(byte));
  const end = tail[last] === END_OF_TEXT && spells(tail, last - 3, '\r\r\n') ? last : tail.length;
  return spells(tail, end - 3, '\r\r\n') ? tail.subarray(0, end - 3) : tail;
}

async function* decode(input: Input): Bytes {
  const opening = wmoOpening(await input.peek(WMO_OPENING_BYTES));
  if (!opening) throw input.damaged('it has no heading');
  input.skip(opening.bytes);
  let size = opening.bytes;
  for (let searched = 0; ; searched = TAIL_BYTES) {
    const bytes = await input.peek(2 * TAIL_BYTES);
    if (hasHeading(bytes, searched))
      throw new SunhitError('damaged-file', 'it holds several WMO bulletins; split it into a file for each');
    const isLast = bytes.length < 2 * TAIL_BYTES;
    const used = isLast ? bytes.length : bytes.length - TAIL_BYTES;
    input.skip(used);
    size += used;
    yield isLast ? withoutTrailer(bytes) : bytes.subarray(0, used);
    if (isLast) break;
  }
  if (!(await input.isAtEnd()) || size < opening.statedBytes) throw input.cutOff();
}

export const decodeWmo: Decoder = decoderOf('WMO bulletin', decode);
