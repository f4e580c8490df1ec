// The public API. What is exported here is kept for good.

export type {
  DeclinedFit,
  Detection,
  ErrorCode,
  EstimateName,
  Fit,
  FitOptions,
  FitResult,
  FitStatus,
  FluxTable,
  Hardware,
  Hit,
  Miss,
  OkFit,
  Site,
  SunPosition,
} from '@sunhit/analysis';
export { SunhitError } from '@sunhit/analysis';
export { type GateData, type SweepData, scanSweep, sunPosition } from './api/arrays.js';
export { fitHits } from './api/fit.js';
export type { Input } from './api/input.js';
export { plotHits, plotNetwork, plotResiduals, plotSeries } from './api/plots.js';
export { type Scan, type ScanOptions, scanFile, scanFiles } from './api/scan.js';
export { formatHits, readFlux, readHits } from './api/tables.js';
export type { Progress, TaskOptions } from './api/task.js';
export type { FileScan } from './scan/volume.js';
export type { HitFormat } from './tables/write.js';
