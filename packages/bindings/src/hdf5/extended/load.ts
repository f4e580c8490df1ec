import { onDemand } from '../../io/pending.js';

/** The structures of HDF5 1.8 and later, and the rarer filters. Most ODIM files need none of them. */
export const extended = onDemand(() => import('./index.js'));
