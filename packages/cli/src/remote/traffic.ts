import { countTrafficIn } from '@sunhit/bindings/internal';
import { counted } from '../terminal.js';

const UNITS = ['kB', 'MB', 'GB', 'TB'];

/** The requests and bytes of the whole command. Each worker that fetches is given it too. */
export const TRAFFIC = new BigInt64Array(new SharedArrayBuffer(2 * BigInt64Array.BYTES_PER_ELEMENT));
countTrafficIn(TRAFFIC);

/** For the end of a closing count, as in "; 6,012 requests, 392.1 MB fetched". Empty if there was no request. */
export function trafficRemark([requests, bytes]: BigInt64Array = TRAFFIC): string {
  if (requests === 0n) return '';
  const power = Math.min(Math.floor((String(bytes).length - 1) / 3), UNITS.length);
  const size =
    power === 0
      ? counted(Number(bytes), 'byte')
      : `${(Number(bytes) / 1000 ** power).toFixed(1)} ${UNITS[power - 1]}`;
  return `; ${counted(Number(requests), 'request')}, ${size} fetched`;
}
