import { type Moment, type Rows, SunhitError } from '@sunhit/analysis';
import { asUnsigned } from '../../hdf5/numbers.js';
import type { H5Matrix, H5Object } from '../../hdf5/types.js';
import { attempt } from '../damage.js';
import { lacking } from '../odim/dataset.js';
import { asNumber, asText, type Scope } from '../odim/scope.js';

/** U stands for uncorrected: before the clutter filter. Radars of one polarisation leave the H out. */
const QUANTITIES = new Map([
  ['UH', 'TH'],
  ['UZH', 'TH'],
  ['UZ', 'TH'],
  ['ZH', 'DBZH'],
  ['Z', 'DBZH'],
  ['UV', 'TV'],
  ['UZV', 'TV'],
  ['ZV', 'DBZV'],
  ['UZDR', 'UZDR'],
  ['ZDR', 'ZDR'],
]);

/**
 * The moments by quantity; of two with the same, the first.
 * @throws SunhitError for a damaged moment, unless the best reflectivity and ZDR are among the sound ones.
 */
export function momentsOf(scan: Scope): Map<string, H5Object> {
  const moments = new Map<string, H5Object>();
  let fault: SunhitError | undefined;
  for (const name of scan.numbered('moment_')) {
    const outcome = attempt(() => {
      const moment = scan.group.child(name);
      const stated = asText(moment?.attribute('moment'));
      const quantity = stated && (QUANTITIES.get(stated.toUpperCase()) ?? stated);
      if (moment && quantity && !moments.has(quantity)) moments.set(quantity, moment);
    });
    if (outcome instanceof SunhitError) fault ??= outcome;
  }
  if (fault && !(moments.has('TH') && (moments.has('ZDR') || moments.has('UZDR')))) throw fault;
  return moments;
}

/** Code 0 is missing, and the codes from 1 to the highest span the dynamic range. Floats are values. */
export function openMoment(quantity: string, moment: H5Object, matrix: H5Matrix): Moment {
  const peek = (first: number, last: number): Rows => {
    const { firstRow: firstRay, data } = matrix.read(first, last);
    if (data instanceof Float32Array || data instanceof Float64Array)
      return { data, gain: 1, offset: 0, nodata: Number.NaN, undetect: Number.NaN, firstRay };
    const least = asNumber(moment.attribute('dyn_range_min')) ?? Number.NaN;
    const greatest = asNumber(moment.attribute('dyn_range_max')) ?? Number.NaN;
    if (!(greatest > least)) throw lacking(`dynamic range for ${quantity}`);
    const gain = (greatest - least) / (2 ** (8 * data.BYTES_PER_ELEMENT) - 2);
    return { data: asUnsigned(data), gain, offset: least - gain, nodata: 0, undetect: 0, firstRay };
  };
  return { quantity, peek, read: () => peek(0, matrix.rows - 1) };
}
