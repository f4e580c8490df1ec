import type { Hit } from '@sunhit/bindings';

/** What a worker is asked to scan: a file, or one day of the simulated example. */
export type Job = { file: File; name: string } | { exampleDay: number };

export interface JobResult {
  hits: Hit[];
  /** Why there is no hit. */
  miss: string | null;
  problems: string[];
  neededLibrary: boolean;
}

export const EXAMPLE = { days: 8, truth: { azimuthBias: 0.25, elevationBias: -0.12, zdr: 0.3 } };
