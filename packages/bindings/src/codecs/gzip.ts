import { messageOf, SunhitError } from '@sunhit/analysis';
import { type Bytes, collect } from '../io/streams.js';

export async function* decodeGzip(input: Bytes): Bytes {
  const packed = new Blob([(await collect(input)) as Uint8Array<ArrayBuffer>]);
  const reader = packed.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value;
  } catch (cause) {
    throw new SunhitError('damaged-file', `damaged gzip: ${messageOf(cause)}`, { cause });
  } finally {
    await reader.cancel().catch(() => {});
  }
}
