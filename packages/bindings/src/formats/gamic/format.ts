import type { H5Object } from '../../hdf5/types.js';
import { onDemand } from '../../io/pending.js';
import type { Format } from '../volume.js';

const reader = onDemand(() => import('./volume.js'));

export const GAMIC: Format = {
  name: 'gamic',
  title: 'GAMIC HDF5',
  revision: 1,
  matches: (_head, root) => root?.has('scan0') ?? false,
  open: (file, root) => reader().openGamic(file, root as H5Object),
};
