// `@sunhit/analysis`: all but the fits and the reviews themselves. A bundler puts everything that this module reaches
// into a page's first download, so those are in `@sunhit/analysis/fitting`.

export { type GateArray, type Gates, isGateArray } from '@sunhit/core-wasm';
export { apparentElevation, trueElevation } from './atmosphere.js';
export * from './beam.js';
export * from './detect/index.js';
export * from './distinct.js';
export * from './errors.js';
export type { PeriodFit, Point } from './fit/period-fit.js';
export type { RadarFitter } from './fit/radar.js';
export * from './fit/settings.js';
export * from './fit/types.js';
export * from './flux.js';
export * from './hardware.js';
export * from './hit.js';
export { SERIES, SERIES_NAMES, type SeriesName } from './monitor/quantities.js';
export type { RadarReview } from './monitor/review.js';
export * from './monitor/settings.js';
export * from './monitor/types.js';
export * from './overrides.js';
export * from './settings.js';
export * from './statistics.js';
export { type Site, type SunPosition, sunAt } from './sun.js';
export * from './tilt/settings.js';
export * from './tilt/types.js';
export * from './units.js';
