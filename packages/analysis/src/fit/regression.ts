export { dot } from '../statistics.js';
