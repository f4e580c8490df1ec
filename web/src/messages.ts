// What the page, its session and the session's scan workers say to each other.

import type { Config, FluxTable, Hit } from '@sunhit/bindings';

/** `name` is the path within the folder that was dropped. */
export interface Dropped {
  file: File;
  name: string;
}

/** What a scan worker is asked to read: files that belong together, or one day of the simulated example. */
export type Job = { files: Dropped[]; config: Config | undefined } | { exampleDay: number };

export interface JobResult {
  hits: Hit[];
  /** Why radar files hold no hit: one for each such file. */
  misses: string[];
  fluxTables: FluxTable[];
  /** What could not be read, and what was read with a warning. */
  problems: string[];
  notes: string[];
  /** The number of files that needed h5wasm. */
  slowFiles: number;
}

export type Request = { files: Dropped[] } | 'example' | Download;

export type Download = 'hits.csv' | 'report.zip';

export interface Outcome {
  summary: string;
  /** The content of each of the report's files, by its path. Empty without a hit. */
  report: Map<string, string>;
  firstHits: Hit[];
  hitCount: number;
  /** Sentences, by their heading. */
  remarks: Record<string, string[]>;
}

export type Reply =
  | { status: string; share: number }
  | { outcome: Outcome }
  | { failure: string }
  | { download: Download; blob: Blob };

export const EXAMPLE = { days: 8, truth: { azimuthBias: 0.25, elevationBias: -0.12, zdr: 0.3 } };

export function emptyResult(): JobResult {
  return { hits: [], misses: [], fluxTables: [], problems: [], notes: [], slowFiles: 0 };
}
