// The messages of an object header (HDF5 format, section IV.A.2), as the WebAssembly module has listed them.

import { NOWHERE } from '@sunhit/core-wasm/headers';
import type { FileImage } from './image.js';
import { END, SHARED } from './keys.js';
import { damaged, Unsupported } from './types.js';

/** In a shared message of version 3: it lies in the file's table of such, not in another object's header. */
const IN_SHARED_TABLE = 1;

/** A list in the image's table. For each message but an attribute: its type, where its body starts, and its size. */
export type Messages = number;

/** The body of an object's message of a type, also where it is kept in another object. */
export function findMessage(
  image: FileImage,
  messages: Messages,
  type: number,
  mayBeShared = true,
): { at: number; size: number } | undefined {
  const { cells } = image;
  for (let i = messages; cells[i] !== END; i += 3) {
    const at = cells[i + 1];
    if (cells[i] === type) return { at, size: cells[i + 2] };
    if (cells[i] !== (type | SHARED) || !mayBeShared) continue;
    const version = image.bytes[at];
    if (version < 2 || (version > 2 && image.bytes[at + 1] === IN_SHARED_TABLE))
      throw new Unsupported('a table of shared messages');
    if (cells[i + 2] < 2 + image.offsetSize) throw damaged('a message is cut short');
    const others = image.kernel.readHeader(Math.min(image.offset(at + 2), NOWHERE));
    return findMessage(image, others, type, false);
  }
  return undefined;
}
