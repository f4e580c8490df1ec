export type { Plots } from '../plots/load.js';
