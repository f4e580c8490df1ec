import type { GateArray, Moment, Rows } from '@sunhit/analysis';
import type { H5Matrix } from '../../hdf5/types.js';
import { lacking } from './dataset.js';
import { asNumber, type Scope } from './scope.js';

const UNSIGNED_CODES = new Map([
  ['Uint8Array', 2 ** 8],
  ['Uint16Array', 2 ** 16],
  ['Uint32Array', 2 ** 32],
]);

/**
 * The codes of missing gates, as the data's type can hold them. Files give −1 for a byte of all ones, and an
 * `undetect` that no gate can hold while their empty gates are 0.
 */
function missingCodes(data: GateArray, nodata: number, undetect: number): Pick<Rows, 'nodata' | 'undetect'> {
  const codes = UNSIGNED_CODES.get(data[Symbol.toStringTag]);
  if (!codes) return { nodata, undetect };
  const unsigned = (code: number): number => (code < 0 && code >= -codes / 2 ? code + codes : code);
  const isHeld = unsigned(undetect) >= 0 && undetect < codes;
  return { nodata: unsigned(nodata), undetect: isHeld ? unsigned(undetect) : 0 };
}

export function openMoment(quantity: string, scope: Scope, matrix: H5Matrix): Moment {
  const coding = (name: string, fallback: number): number => scope.find('what', name, asNumber) ?? fallback;
  const peek = (first: number, last: number): Rows => {
    const gain = coding('gain', 1);
    if (gain === 0) throw lacking(`what/gain for ${quantity}`);
    const offset = coding('offset', 0);
    const statedNodata = coding('nodata', Number.NaN);
    const statedUndetect = coding('undetect', Number.NaN);
    const { firstRow, data } = matrix.read(first, last);
    const { nodata, undetect } = missingCodes(data, statedNodata, statedUndetect);
    return { data, gain, offset, nodata, undetect, firstRay: firstRow };
  };
  return { quantity, peek, read: () => peek(0, matrix.rows - 1) };
}
