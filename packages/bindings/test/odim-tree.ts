// ODIM files as plain objects, for tests of the rules that need no HDF5.
import { DETECTION_THRESHOLDS, resolveSettings } from '@sunhit/analysis';
import { ODIM } from '../src/formats/odim/format.js';
import { openOdim } from '../src/formats/odim/volume.js';
import { scanVolume } from '../src/scan/volume.js';

export const NOON = Date.UTC(2024, 5, 1, 12);
/** At this time the sun stands at 61.0° in azimuth and 5.4° in elevation. */
export const DAWN = { what: { starttime: '050000' }, where: { elangle: 5 } };

export const perRay = (value, rays = 360) => Array.from({ length: rays }, (_, ray) => value(ray));

/** A function is a matrix of ray and gate, and `{ list }` a dataset of numbers. */
function asHdf5(node, reads) {
  const isChild = (name) => typeof node[name] === 'function' || node[name]?.constructor === Object;
  return {
    childNames: () => Object.keys(node).filter(isChild).sort(),
    child: (name) => (isChild(name) ? asHdf5(node[name], reads) : undefined),
    attribute: (name) => (isChild(name) ? undefined : node[name]),
    values: () => node.list,
    matrix() {
      const [rows, columns, Type = Float32Array] = node.shape;
      const read = () => {
        reads.push(node);
        const data = new Type(rows * columns);
        for (let i = 0; i < data.length; i++) data[i] = node(Math.floor(i / columns), i % columns);
        return { firstRow: 0, data };
      };
      return { rows, columns, read };
    },
  };
}

export const moment = (quantity, value = (_ray, _gate) => Number.NaN, how = {}, shape = [360, 200]) => ({
  what: { quantity },
  how,
  data: Object.assign((ray, gate) => value(ray, gate), { shape }),
});

export function dataset({ what = {}, where = {}, how = {}, ...moments } = {}) {
  return {
    what: { startdate: '20240601', starttime: '120000', ...what },
    where: { elangle: 2, rscale: 1000, a1gate: 0, ...where },
    how,
    data1: moment('DBZH'),
    ...moments,
  };
}

export const numbered = (datasets) =>
  Object.fromEntries(datasets.map((each, i) => [`dataset${i + 1}`, each]));

export function open({ source = 'NOD:xxtst', ...rest }, reads = []) {
  const root = {
    what: { object: 'PVOL', source },
    where: { lat: 52, lon: -5.25 },
    dataset1: dataset(),
    ...rest,
  };
  return openOdim(asHdf5(root, reads));
}

export const sweepWith = (parts, root = {}) =>
  open({ dataset1: dataset(parts), ...root }).sweeps[0].open('DBZH');

export function scan(root, reads = [], settings = {}) {
  const opened = { volume: open(root, reads), reader: 'direct', format: ODIM };
  return scanVolume(opened, { ...resolveSettings(DETECTION_THRESHOLDS), ...settings }, 'f');
}
