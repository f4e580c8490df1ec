export { atLeast, type NetworkOptions, reviewNetwork } from './network.js';
export { SERIES, SERIES_NAMES, type SeriesName } from './quantities.js';
export { presentFit, type RadarReview, reviewRadar, reviewSilentRadar, watchRadar } from './review.js';
export * from './settings.js';
export * from './types.js';
