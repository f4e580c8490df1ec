export { networkOf, summaryOf, tiltOf } from '../api/network.js';
export type { SilentRadar } from '../api/selection.js';
export { fitOptionsOf, parseConfig, resolveConfig, siteFrom } from './config.js';
export { SECTIONS } from './sections.js';
export { TIME_FORMS, timeSpan } from './time-span.js';
export type { Config, RadarEntry } from './types.js';
export { listed, unusedEntries } from './unused.js';
