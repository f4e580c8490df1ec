import type { RayScan } from '@sunhit/core-wasm';
import type { Candidate } from './candidates.js';

/** A candidate that proved a hit. Its powers still hold the radar constant and the bandwidth. */
export interface SunRay {
  candidate: Candidate;
  scan: RayScan;
  /** Null where the rays beside it are empty. */
  floor: number | null;
  /** True if the floor is an echo that fills only some of the rays beside it. */
  isOnWideEcho: boolean;
  /** The power of each gate that was kept, and NaN for the others. */
  kept: Float32Array;
}
