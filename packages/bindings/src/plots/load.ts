import type * as All from './all.js';

export type Plots = typeof All;

/** The plots load only for those who draw one. */
export function loadPlots(): Promise<Plots> {
  return import('./all.js');
}
