import { onDemand } from '../../io/pending.js';
import { spells } from '../../io/source.js';
import type { Format } from '../volume.js';

const reader = onDemand(() => import('./volume.js'));

/** Vaisala's (once Sigmet's) RAW product: a product header (27) with a configuration (26) of type RAW (15). */
export const IRIS: Format = {
  name: 'iris',
  title: 'IRIS RAW',
  revision: 1,
  matches: (head) => spells(head, 0, '\x1b\0') && spells(head, 12, '\x1a\0') && spells(head, 24, '\x0f\0'),
  open: (file) => reader().openIris(file.source),
  preview: (head) => reader().previewIris(head.source),
};
