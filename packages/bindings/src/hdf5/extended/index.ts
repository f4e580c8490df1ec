export { readChunking } from './chunk-index.js';
export { findFields } from './compound.js';
export { readDenseAttributes, readLinks } from './dense.js';
export { readHeader } from './header.js';
export { undoFilters } from './pipeline.js';
