export { ruleOut } from './candidates.js';
export { type Detection, detectHits } from './detect.js';
export { MISSES, type Miss, nearerMiss } from './misses.js';
export { type ProfileGate, type RayProfile, rayProfile } from './profile.js';
export { rayWidthOf } from './ray-width.js';
export * from './settings.js';
export { type Moment, momentOf, RAY_STRAY, type Rows, type Sweep, type SweepOutline } from './sweep.js';
