export { networkOf, type SilentRadar } from '../api/analysis.js';
export { fitOptionsOf, parseConfig, resolveConfig, siteFrom } from './config.js';
export { TIME_FORMS, timeSpan } from './time-span.js';
export type { Config, RadarEntry } from './types.js';
export { listed, unusedEntries } from './unused.js';
