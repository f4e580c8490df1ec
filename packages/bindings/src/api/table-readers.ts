// All that reading a table needs, as one module to load on demand.

export { isFluxTable, parseFluxTable } from '../tables/flux-table.js';
export { NoMeasurement } from '../tables/foreign-row.js';
export { hitListReader } from '../tables/hit-list.js';
export { named, textsIn } from './texts.js';
