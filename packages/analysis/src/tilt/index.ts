export * from './settings.js';
export { fitTilt } from './tilt.js';
export * from './types.js';
