import { messageOf, SunhitError } from '@sunhit/analysis';
import { checkLimit } from '../../limits.js';
import { damaged } from '../types.js';

/** Room for the largest sweep within the limits: as stored, as inflated and as handed over. */
const MOST_MEMORY_BYTES = 400 * 2 ** 20;
const PAGE_BYTES = 65_536;

/**
 * Makes a call to h5wasm, with a ceiling on its memory and with its errors as SunhitErrors.
 *
 * The HDF5 library doubles a chunk's buffer for as long as its stream goes on, and h5wasm lets that reach 2 GiB.
 * It neither takes a limit nor exports its memory, so `grow` itself is replaced while the synchronous call runs.
 */
export function guarded<Result>(call: () => Result): Result {
  const { prototype } = WebAssembly.Memory;
  const { grow } = prototype;
  let isOverCeiling = false;
  prototype.grow = function (this: WebAssembly.Memory, pages: number) {
    isOverCeiling = this.buffer.byteLength + pages * PAGE_BYTES > MOST_MEMORY_BYTES;
    // This makes `malloc` fail, which the library reports as an error of its own.
    if (isOverCeiling) throw new RangeError('over the ceiling');
    return grow.call(this, pages);
  };
  try {
    return call();
  } catch (error) {
    // After a trap the library is not to be trusted, so that must not pass for one damaged sweep.
    if (error instanceof SunhitError || error instanceof WebAssembly.RuntimeError) throw error;
    if (isOverCeiling) checkLimit('inflated size', Number.POSITIVE_INFINITY);
    // Of the library's stack of errors, the deepest names the fault.
    const message = messageOf(error);
    throw damaged([...message.matchAll(/\(\): (.+)/g)].at(-1)?.[1] ?? message.split('\n')[0]);
  } finally {
    prototype.grow = grow;
  }
}
