import { onDemand } from '../../io/pending.js';
import { spells } from '../../io/source.js';
import type { Format } from '../volume.js';

/** The byte after "CDF" in netCDF-3: classic, with 64-bit offsets, and with 64-bit data. */
const NETCDF3_VERSIONS = [1, 2, 5];
/** Version 1 has the first at its root. Version 2 has the second, though some writers leave only its groups. */
const MEMBERS = ['sweep_start_ray_index', 'sweep_group_name', 'sweep_0', 'sweep_0001'];

const reader = onDemand(() => import('./volume.js'));

export const CFRADIAL: Format = {
  name: 'cfradial',
  title: 'CfRadial',
  revision: 1,
  matches: (head, root) =>
    root
      ? MEMBERS.some((name) => root.has(name))
      : spells(head, 0, 'CDF') && NETCDF3_VERSIONS.includes(head[3]),
  open: (file, root) => reader().openCfRadial(file, root),
};
