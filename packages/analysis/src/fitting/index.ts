// `@sunhit/analysis/fitting`: the fits and the reviews, which a page loads on demand.

export { checkFitOptions, radarFitter, residualAt, selectionBox } from '../fit/index.js';
export { reviewNetwork } from '../monitor/network.js';
export { presentFit, reviewRadar, reviewSilentRadar, watchRadar } from '../monitor/review.js';
export { fitTilt } from '../tilt/index.js';
