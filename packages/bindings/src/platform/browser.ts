import { SunhitError } from '@sunhit/analysis';
import type { ByteSource } from '../io/source.js';

export function openPath(_path: string): ByteSource {
  throw new SunhitError('invalid-argument', 'a browser cannot open paths; pass a File, a Blob or bytes');
}

export async function loadDocument(): Promise<Document> {
  if (globalThis.document) return globalThis.document;
  throw new SunhitError('invalid-argument', 'Plots need a document: draw them on the page, not in a worker.');
}
