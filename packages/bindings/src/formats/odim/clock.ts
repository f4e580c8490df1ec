// The dates and times in `what`.

import { packedUtcMs } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import { asText, type Scope } from './scope.js';

const HHMM = /^\d\d:?\d\d$/;

/** YYYYMMDD or HHMMSS as a number, also from text with separators or a fraction. NaN for anything else. */
function packed(value: AttributeValue | undefined, digits: number): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : Number.NaN;
  const plain = value.length === digits && value.trim() === value ? Number(value) : Number.NaN;
  if (plain >= 0) return plain;
  const text = value.trim().replace(/[-:]|Z$/g, '');
  if (digits === 6 && HHMM.test(text)) return 100 * Number(text);
  return text.split('.')[0].length === digits ? Number(text) : Number.NaN;
}

/** A level's own start or end, or NaN. The root's date and time will not do: they can be hours or years off. */
export function statedMs(scope: Scope, edge: 'start' | 'end'): number {
  const date = scope.own('what', edge === 'start' ? 'startdate' : 'enddate');
  const time = scope.own('what', edge === 'start' ? 'starttime' : 'endtime');
  return packedUtcMs(packed(date, 8), packed(time, 6));
}

/** Whether the start is given to the minute only. */
export function lacksSeconds(scope: Scope): boolean {
  return HHMM.test(scope.find('what', 'starttime', asText) ?? '');
}
