export type { Alert } from './alerts.js';
export { networkAlerts } from './network.js';
export { presentFit, type RadarReview, reviewRadar, reviewSilentRadar } from './review.js';
export * from './settings.js';
