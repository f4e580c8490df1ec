import { type SweepOutline, wrap180 } from '@sunhit/analysis';
import type { PlannedCut } from './metadata.js';
import type { Radial } from './radial.js';

/** One turn of the antenna, whose radials may not be unpacked yet. */
export interface Cut {
  number: number;
  /** Nominal. */
  elevation: number;
  /** What the coverage pattern says of it, unless that is missing or is another volume's. */
  plan: PlannedCut | undefined;
  extent: Omit<SweepOutline, 'site'>;
  /** The radials within `reach` degrees of an azimuth. */
  near(azimuth: number, reach: number): Radial[];
  /** Enough radials to tell what the cut holds. */
  some(): Radial[];
  all(): Radial[];
}

/** A cut's radials may be this far from its planned elevation, while the antenna settles. */
export const ELEVATION_STRAY = 0.6;

export function radialsNear(radials: Radial[], azimuth: number, reach: number): Radial[] {
  return radials.filter((radial) => Math.abs(wrap180(radial.azimuth - azimuth)) <= reach);
}
