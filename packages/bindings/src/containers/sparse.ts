import type { ByteSource } from '../io/source.js';
import { checkLimit } from '../limits.js';
import { damaged } from './entry.js';

/**
 * A sparse file, whose holes read as zeros.
 * @param stretches The position and the length of each stretch in `stored`, in turn.
 */
export function sparseSource(stored: ByteSource, stretches: readonly number[], size: number): ByteSource {
  checkLimit('file size', size);
  const storedSize = stretches.reduce((sum, value, i) => sum + (i % 2) * value, 0);
  if (storedSize > stored.size || stretches.length % 2 === 1)
    throw damaged('tar', 'a sparse file lacks some of its data');
  return {
    size,
    isRemote: stored.isRemote,
    read(target, at, length, position) {
      target.fill(0, at, at + length);
      for (let i = 0, storedAt = 0; i < stretches.length; storedAt += stretches[i + 1], i += 2) {
        const from = Math.max(position, stretches[i]);
        const to = Math.min(position + length, stretches[i] + stretches[i + 1]);
        if (from < to) stored.read(target, at + from - position, to - from, storedAt + from - stretches[i]);
      }
    },
  };
}
