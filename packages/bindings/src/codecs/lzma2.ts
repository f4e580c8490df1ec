// The chunks of an LZMA2 stream, which is the content of an xz block.

import { LzmaChunks } from '@sunhit/core-wasm/lzma';
import type { Input } from './input.js';
import { MAX_WINDOW_BYTES, windowTooLarge } from './window.js';

// A chunk's first byte. Each kind of compressed chunk resets what the one before it does, and more.
const END = 0;
const STORED_NEW_DICTIONARY = 1;
const STORED = 2;
const COMPRESSED = 0x80;
const NEW_STATE = 0xa0;
const NEW_PROPERTIES = 0xc0;
const NEW_DICTIONARY = 0xe0;

/** lc, lp and pb, or undefined if LZMA2 does not allow them. */
function propertiesOf(byte: number): [number, number, number] | undefined {
  const [lc, lp, pb] = [byte % 9, Math.floor(byte / 9) % 5, Math.floor(byte / 45)];
  return lc + lp <= 4 && pb <= 4 ? [lc, lp, pb] : undefined;
}

/** Returns how many bytes of input the stream had. */
export async function* decodeLzma2(
  input: Input,
  dictionaryBytes: number,
): AsyncGenerator<Uint8Array, number> {
  const chunks = new LzmaChunks(Math.min(dictionaryBytes, MAX_WINDOW_BYTES));
  let used = 0;
  const take = (count: number): Promise<Uint8Array> => {
    used += count;
    return input.take(count);
  };
  const takeSize = async (): Promise<number> => (await take(2)).reduce((high, low) => 256 * high + low) + 1;
  let properties: ReturnType<typeof propertiesOf>;
  try {
    for (let [kind] = await take(1); kind !== END; [kind] = await take(1)) {
      if (kind === STORED_NEW_DICTIONARY || kind >= NEW_DICTIONARY) {
        chunks.resetDictionary();
        properties = undefined;
      } else if (used === 1 || (kind > STORED && kind < COMPRESSED)) throw input.damaged('it is malformed');
      if (kind < COMPRESSED) {
        const stored = await take(await takeSize());
        chunks.store(stored);
        yield stored;
        continue;
      }
      const size = ((kind & 0x1f) << 16) + (await takeSize());
      const packedSize = await takeSize();
      if (kind >= NEW_PROPERTIES) properties = propertiesOf((await take(1))[0]);
      if (!properties) throw input.damaged('it is malformed');
      if (kind >= NEW_STATE) chunks.resetState(...properties);
      const piece = chunks.decode(await take(packedSize), size);
      if (piece === 'forgotten' && dictionaryBytes > MAX_WINDOW_BYTES) throw windowTooLarge('xz');
      if (typeof piece === 'string') throw input.damaged('it is malformed');
      yield piece;
    }
    return used;
  } finally {
    chunks.release();
  }
}
