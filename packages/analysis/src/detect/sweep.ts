import type { Gates } from '@sunhit/core-wasm';
import type { ResolvedHardware } from '../hardware.js';
import type { TimeSource } from '../hit.js';
import type { Site } from '../sun.js';

/** Whole rows of gates, from `firstRay` on. They stay valid until the next read of any moment. */
export interface Rows extends Gates {
  firstRay: number;
}

/** One quantity of a sweep, whose gates load on demand. */
export interface Moment {
  quantity: string;
  /** At least the rays `first` to `last`, as cheaply as can be: checksums may go unverified. */
  peek(first: number, last: number): Rows;
  /** Every ray, verified. */
  read(): Rows;
}

/** One quantity of a sweep, in any file format. Angles are degrees; rays are counted as they are stored. */
export interface Sweep {
  radar: string;
  site: Site;
  /** Nominal. */
  elevation: number;
  rays: number;
  gates: number;
  /** Of the near edge of the first gate. */
  rangeStartKm: number;
  gateLengthKm: number;
  /** The angle that a ray covers, where the format states it. Else it is found from the azimuths. */
  rayWidth?: number;
  /** True where the signal processor added no gas attenuation to the reflectivity. */
  lacksGasCorrection?: boolean;
  /** NaN for a ray that is to be passed over. */
  rayAzimuth(ray: number): number;
  /** Where all rays lie evenly apart, that angle. It spares the search most rays' azimuths. */
  evenStep?: number;
  /** True where the file states no azimuths, so that they are assumed. */
  hasNominalAzimuths?: boolean;
  rayElevation(ray: number): number;
  rayTimeMs(ray: number): number;
  /** No two rays' times lie further apart. A format that knows this spares the search most rays' times. */
  durationMs?: number;
  timeSource: TimeSource;
  /** Where the times are guessed: how far they may be off, in seconds. */
  timeErrorS?: number;
  moment: Moment;
  /** Asked for only when there is a hit. For TV and DBZV, the gain and the losses are the vertical channel's. */
  hardware(): ResolvedHardware;
  /** What the same file states for the vertical channel, whose moment may lie in another. */
  verticalHardware?(): ResolvedHardware;
}

/** The little that it takes to tell whether the sun can have been near a sweep. */
export interface SweepOutline {
  site: Site;
  lowestElevation: number;
  highestElevation: number;
  earliestMs: number;
  latestMs: number;
  /**
   * For an outline from nominal values, from which the rays may stray by `RAY_STRAY`: the outline of the rays
   * themselves. It is asked for only if the sun is that near.
   */
  refine?(): SweepOutline;
}

/** How far rays may lie outside an outline that can be refined: in elevation, and in time. */
export const RAY_STRAY = { degrees: 1, ms: 1_200_000 } as const;

/** A moment whose gates are all in memory. */
export function momentOf(quantity: string, gates: Gates): Moment {
  const read = (): Rows => ({ ...gates, firstRay: 0 });
  return { quantity, peek: read, read };
}
