import { onDemand } from '../../io/pending.js';
import type { Format } from '../volume.js';

const reader = onDemand(() => import('./volume.js'));

/** Other XML has a root called `volume` too, but no version in it. */
const OPENING = /^\s*(?:<[?!][^>]*>\s*)*<volume\s[^>]*\bversion\s*=/;
const LESS_THAN = 0x3c;
const text = new TextDecoder();

/** Leonardo's (once Gematronik's and Selex's) raw data: an XML header, then compressed blobs. */
export const RAINBOW: Format = {
  name: 'rainbow',
  title: 'Rainbow 5',
  revision: 1,
  matches: (head) => head.subarray(0, 8).includes(LESS_THAN) && OPENING.test(text.decode(head)),
  open: (file) => reader().openRainbow(file.source),
  preview: (head) => reader().previewRainbow(head.source),
};
