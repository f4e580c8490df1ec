// What each command wants of one radar's hits.

import type { Fit, RadarFitter, RadarSummary, Tilt } from '@sunhit/analysis';
import { type Config, reportRadar, summaryOf, tiltOf } from '@sunhit/bindings/internal';

export interface JobContext {
  config: Config;
  /** For the radar's files in a report. */
  fileName: string;
}

export const JOBS = {
  fit: (fitter: RadarFitter): Fit[] => Array.from(fitter.periods(), ({ fit }) => fit),
  check: (fitter: RadarFitter, { config }: JobContext): RadarSummary => summaryOf(fitter, config),
  tilt: (fitter: RadarFitter, { config }: JobContext): Tilt => tiltOf(fitter, config),
  report: (fitter: RadarFitter, { config, fileName }: JobContext): ReturnType<typeof reportRadar> =>
    reportRadar(fitter, fileName, config),
};

export type JobName = keyof typeof JOBS;
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
