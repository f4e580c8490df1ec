export * from './settings.js';
export { fitTilt, TILT_FAILURES, type Tilt, type TiltFit } from './tilt.js';
