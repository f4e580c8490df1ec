import type { Shard } from '../arguments.js';

/**
 * By FNV-1a and a final mix of the path below the folder that was named, so that every node agrees
 * wherever the archive is mounted. Resumed shards depend on it: it must never change.
 */
export function isInShard(key: string, { number, count }: Shard): boolean {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return ((hash ^ (hash >>> 13)) >>> 0) % count === number - 1;
}
