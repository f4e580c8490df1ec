export * from './common.js';
export * from './fitting/index.js';
