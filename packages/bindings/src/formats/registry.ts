import { CFRADIAL } from './cfradial/format.js';
import { GAMIC } from './gamic/format.js';
import { IRIS } from './iris/format.js';
import { NEXRAD } from './nexrad/format.js';
import { ODIM } from './odim/format.js';
import { RAINBOW } from './rainbow/format.js';
import type { Format } from './volume.js';

/** The first that matches reads the file. */
export const FORMATS: readonly Format[] = [NEXRAD, IRIS, RAINBOW, CFRADIAL, GAMIC, ODIM];
