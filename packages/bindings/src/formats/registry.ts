import { ODIM } from './odim/format.js';
import type { Format } from './volume.js';

/** The first that matches reads the file. */
export const FORMATS: readonly Format[] = [ODIM];
