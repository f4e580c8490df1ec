// WMO numbers have five digits. Spreadsheets and pandas take them for numbers, and drop the leading zero.

import type { Hit } from '@sunhit/analysis';

/** The stations of WMO blocks 01 to 09 lie within these bounds, from Cape Verde to Greenland, Svalbard and Finland. */
const LATITUDES = [14, 85];
const LONGITUDES = [-75, 35];

/** "2918" and "2918.0" are 02918 again, unless the site lies elsewhere; "12220.0" is 12220. Other names stay. */
export function restoredName({ radar, latitude, longitude }: Hit): string {
  const digits = /^([1-9]\d{3,4})([.,]0+)?$/.exec(radar)?.[1];
  if (!digits) return radar;
  const isWithin = (value: number | null, [least, greatest]: number[]): boolean =>
    value === null || (value >= least && value <= greatest);
  return isWithin(latitude, LATITUDES) && isWithin(longitude, LONGITUDES) ? digits.padStart(5, '0') : digits;
}
