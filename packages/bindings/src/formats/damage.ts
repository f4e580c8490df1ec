import { SunhitError } from '@sunhit/analysis';
import type { SweepEntry } from './volume.js';

/** Damage must cost only what it touches, so its fault is kept until that is asked for. */
export function attempt<Value>(read: () => Value): Value | SunhitError {
  try {
    return read();
  } catch (error) {
    if (error instanceof SunhitError) return error;
    throw error;
  }
}

/** A sweep that is listed but cannot be read. */
export function brokenEntry(name: string, fault: SunhitError): SweepEntry {
  const fail = (): never => {
    throw fault;
  };
  return { name, outline: fail, quantities: fail, open: fail };
}
