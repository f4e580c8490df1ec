export { HARDWARE_LABELS, withUnit } from './hardware-labels.js';
export { GENERATOR, Html, html } from './html.js';
export { fileNamer } from './names.js';
export { networkPage } from './network-page.js';
export { radarPage } from './radar-page.js';
export { type RadarReport, reportRadar } from './radar-report.js';
