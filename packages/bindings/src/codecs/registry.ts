import { spells } from '../io/source.js';
import type { Codec } from './codec.js';

export const CODECS: readonly Codec[] = [
  {
    name: 'gzip',
    matches: (head) => spells(head, 0, '\x1f\x8b'),
    load: async () => (await import('./gzip.js')).decodeGzip,
  },
];
