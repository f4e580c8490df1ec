// LZF, Marc Lehmann's format, which h5py has as filter 32000.

import { damaged } from '../types.js';

/** A control byte below this starts a run of literals. Any other holds a match's length and its distance's top bits. */
const FIRST_MATCH = 32;
const LONG_MATCH = 7;

export function decodeLzf(stream: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let written = 0;
  for (let at = 0; at < stream.length; ) {
    const control = stream[at++];
    const isMatch = control >= FIRST_MATCH;
    let length = isMatch ? (control >> 5) + 2 : control + 1;
    const isLong = control >> 5 === LONG_MATCH;
    if (at + (isMatch ? (isLong ? 2 : 1) : length) > stream.length) throw damaged('an LZF chunk ends early');
    if (isLong) length += stream[at++];
    if (written + length > size) throw damaged('an LZF chunk holds more than its stated size');
    if (isMatch) {
      let from = written - ((control & 31) << 8) - stream[at++] - 1;
      if (from < 0) throw damaged('an LZF chunk is malformed');
      while (length-- > 0) bytes[written++] = bytes[from++];
    } else {
      while (length-- > 0) bytes[written++] = stream[at++];
    }
  }
  if (written < size) throw damaged('an LZF chunk holds less than its stated size');
  return bytes;
}
