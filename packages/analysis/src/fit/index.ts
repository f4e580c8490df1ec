export { checkFitOptions } from './options.js';
export { selectionBox } from './paper.js';
export { type PeriodFit, type Point, residualAt } from './period-fit.js';
export { type RadarFitter, radarFitter } from './radar.js';
export * from './settings.js';
export * from './types.js';
