import { SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../io/source.js';

export function openPath(_path: string): ByteSource {
  throw new SunhitError('invalid-argument', 'a browser cannot open paths; pass a File, a Blob or bytes');
}
