import { onDemand } from '../../io/pending.js';
import { spells } from '../../io/source.js';
import type { Format } from '../volume.js';
import { startsRecord } from './signature.js';

const reader = onDemand(() => import('./volume.js'));

export const NEXRAD: Format = {
  name: 'nexrad',
  title: 'NEXRAD Level II',
  revision: 1,
  // The chunks of the real-time feed, but for a volume's first, have no header.
  matches: (head) => spells(head, 0, 'AR2V') || spells(head, 0, 'ARCHIVE2') || startsRecord(head, 0),
  open: (file) => reader().openNexrad(file),
  preview: (head) => reader().previewNexrad(head),
};
