import type { Codec } from './codec.js';
import { startsBzip2, startsCompress, startsGzip, startsXz, startsZstd, wmoOpening } from './signatures.js';

/** One or two bytes could start anything. */
function whole(starts: Codec['matches'], leastBytes: number): Codec['matches'] {
  return (head) => head.length >= leastBytes && starts(head);
}

export const CODECS: readonly Codec[] = [
  { name: 'gzip', matches: whole(startsGzip, 2), load: async () => (await import('./gzip.js')).decodeGzip },
  {
    name: 'bzip2',
    matches: whole(startsBzip2, 4),
    load: async () => (await import('./bzip2.js')).decodeBzip2,
  },
  { name: 'xz', matches: whole(startsXz, 4), load: async () => (await import('./xz.js')).decodeXz },
  { name: 'zstd', matches: whole(startsZstd, 4), load: async () => (await import('./zstd.js')).decodeZstd },
  {
    name: 'compress',
    matches: whole(startsCompress, 2),
    load: async () => (await import('./compress.js')).decodeCompress,
  },
  {
    name: 'a WMO heading',
    matches: (head) => wmoOpening(head) !== null,
    isText: true,
    load: async () => (await import('./wmo.js')).decodeWmo,
  },
];
