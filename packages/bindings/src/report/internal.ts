export type { LongFile } from './files.js';
export { HARDWARE_LABELS, withUnit } from './hardware-labels.js';
export { GENERATOR, type ReportFile } from './html.js';
export { loadPages } from './load.js';
export { fileNamer } from './names.js';
export { type RadarReport, reportRadar } from './radar-report.js';
export { SHARED_STYLE } from './style.js';
