import type { H5Object } from '../../hdf5/types.js';
import type { Format } from '../volume.js';
import { openOdim } from './volume.js';

/** The commonest format, and so the only one that is always loaded. It takes any HDF5 that no other format claims. */
export const ODIM: Format = {
  name: 'odim',
  title: 'ODIM_H5',
  revision: 2,
  matches: (_head, root) => root !== undefined,
  open: (_file, root) => openOdim(root as H5Object),
};
