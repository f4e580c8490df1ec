// The dates and times in `what`.

import { packedUtcMs } from '@sunhit/analysis';
import type { AttributeValue } from '../../hdf5/types.js';
import { asText, type Scope } from './scope.js';

const HHMM = /^\d\d:?\d\d$/;

const ZERO = 48;

/** NaN unless the text is all digits. This is several times as fast as `Number` on a new string. */
function plainDigits(text: string): number {
  let number = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    number = 10 * number + digit;
  }
  return number;
}

/** YYYYMMDD or HHMMSS as a number, also from text with separators or a fraction. NaN for anything else. */
function packed(value: AttributeValue | undefined, digits: number): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : Number.NaN;
  const plain = value.length === digits ? plainDigits(value) : Number.NaN;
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
