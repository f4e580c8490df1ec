export { selectionBox } from './paper.js';
export type { Point } from './points.js';
export { checkFitOptions, type PeriodFit, type RadarFitter, radarFitter } from './radar.js';
export * from './settings.js';
export { residualAt } from './surface.js';
export * from './types.js';
