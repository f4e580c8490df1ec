// The public API. What is exported here is kept for good.

export type {
  Acceptance,
  Alert,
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
  PresentValue,
  RadarState,
  SeriesName,
  Severity,
  SharedFinding,
  Site,
  SunPosition,
  Tilt,
} from '@sunhit/analysis';
export { SunhitError } from '@sunhit/analysis';
export type { AnalysisOptions } from './api/analysis.js';
export { type GateData, type SweepData, type SweepOptions, scanSweep } from './api/arrays.js';
export { type CheckOptions, checkHits, checkNetwork, type NetworkCheck } from './api/check.js';
export { readConfig } from './api/config.js';
export { fitHits } from './api/fit.js';
export type { Input } from './api/input.js';
export { plotHits, plotNetwork, plotResiduals, plotSeries } from './api/plots.js';
export { type ReportFile, renderReport } from './api/report.js';
export { type Scan, type ScanFilesOptions, type ScanOptions, scanFile, scanFiles } from './api/scan.js';
export type { Selection } from './api/selection.js';
export { sunPosition } from './api/sun.js';
export { formatHits, type ReadHitsOptions, readFlux, readHits } from './api/tables.js';
export type { Progress, TaskOptions } from './api/task.js';
export { fitTilt } from './api/tilt.js';
export type { WarningOptions } from './api/warnings.js';
export type { Config, ConfigOptions, RadarEntry } from './config/types.js';
export { siblingKey } from './scan/sibling-names.js';
export type { FileScan } from './scan/volume.js';
export type { HitFormat } from './tables/write.js';
