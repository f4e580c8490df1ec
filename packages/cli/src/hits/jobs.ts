// What each command wants of one radar's hits.

import {
  type Fit,
  fitTilt,
  type RadarFitter,
  type RadarSummary,
  type Tilt,
  watchRadar,
} from '@sunhit/analysis';
import { reportRadar } from '@sunhit/bindings/internal';
import type { Config } from '../config/config.js';

export interface JobContext {
  config: Config;
  /** For the radar's files in a report. */
  fileName: string;
}

export const JOBS = {
  fit: (fitter: RadarFitter): Fit[] => Array.from(fitter.periods(), ({ fit }) => fit),
  check: (fitter: RadarFitter, { config }: JobContext): RadarSummary =>
    watchRadar(fitter, config.alerts, config.accept),
  tilt: (fitter: RadarFitter, { config }: JobContext): Tilt =>
    fitTilt(fitter, watchRadar(fitter, config.alerts).alerts, config.tilt).tilt,
  report: (fitter: RadarFitter, { config, fileName }: JobContext): ReturnType<typeof reportRadar> =>
    reportRadar(fitter, fileName, config),
};

export type JobName = keyof typeof JOBS;
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
