import type { Threshold, Values } from '../settings.js';

export const TILT_THRESHOLDS = {
  maxElevation: [60, 1, 85],
  minAzimuthSpread: [0.15, 0, 1],
  maxError: [0.02, 0.001, 10],
} as const satisfies Record<string, Threshold>;

export type TiltSettings = Values<typeof TILT_THRESHOLDS>;
