// A module of its own, so that a page which only scans does not download the fit.

export { checkFitOptions, radarFitter } from '@sunhit/analysis/fitting';
export { selectHits } from './selection.js';
