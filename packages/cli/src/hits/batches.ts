import { statOrNull } from '../files/stat.js';
import type { ListFile } from './lists.js';

/** Lists of this size on disk hold about 50,000 hits if they are compressed. Fewer are not worth a worker. */
const FEW_LIST_BYTES = 2 ** 21;
/** Small lists go to a worker together, up to this size. */
const BATCH_BYTES = 2 ** 19;

/** Shares lists out into the workers' tasks, in their order. */
export function batchesOf(files: ListFile[]): { batches: ListFile[][]; isLarge: boolean } {
  const batches: ListFile[][] = [];
  let [bytes, room] = [0, 0];
  for (const file of files) {
    if (room <= 0) {
      batches.push([]);
      room = BATCH_BYTES;
    }
    // The size of a remote file is not known here.
    const size = statOrNull(file.path)?.size ?? BATCH_BYTES;
    batches[batches.length - 1].push(file);
    bytes += size;
    room -= size;
  }
  return { batches, isLarge: bytes > FEW_LIST_BYTES };
}
