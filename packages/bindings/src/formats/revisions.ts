// What a database keeps of the readers, so that a later sunhit knows which files it would read otherwise.

import { CODECS } from '../codecs/registry.js';
import { FORMATS } from './registry.js';

/** By a format's name, its reader as it is now: "odim/2". */
export const READERS: ReadonlyMap<string, string> = new Map(
  FORMATS.map(({ name, revision }) => [name, `${name}/${revision}`]),
);

/** Changes when a file that was passed over might now be read. */
export const ALL_READERS = [...READERS.values(), ...CODECS.map(({ name }) => name)].join(' ');
