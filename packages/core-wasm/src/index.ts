export { InflateError, Inflation, inflate } from './inflate.js';
export { isGateArray, type LoadedRays, loadRays, type RayScanner } from './rays.js';
export type { GateArray, Gates, Moments, RayFilter, RayScan } from './types.js';
